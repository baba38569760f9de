import pytest

from oversight_asp import Mechanism, OversightWarning, dumps, load
from tests.formats.samples import WRITABLE

pytestmark = pytest.mark.filterwarnings("ignore::oversight_asp.OversightWarning")
SMALL = Mechanism(
    [("prüfen", "Schaden €"), ("prüfen", "ok")],
    "prüfen",
    "Schaden €",
    control={"Zoë O'Neil": ["prüfen"]},
)


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old mac": lambda text: ("\n" + text).replace("\n", "\r").encode(),
}


@pytest.mark.parametrize("format", WRITABLE)
@pytest.mark.parametrize("way", SAVED)
def test_files_as_editors_save_them(file, format, way):
    assert load(file(SAVED[way](dumps(SMALL, format)), f"m.{format}")) == SMALL


@pytest.mark.parametrize("way", SAVED)
def test_included_files_as_editors_save_them(file, way):
    file(SAVED[way]("% größer\n" + dumps(SMALL)), "teil ü.lp")
    assert load(file('#include "teil ü.lp".')) == SMALL


def test_a_code_page_is_never_guessed_in_silence(file):
    path = file('edge("да",h). initial("да"). harmful(h).'.encode("cp1251"))
    with pytest.warns(OversightWarning, match="--encoding"):
        load(path)
    assert load(path, encoding="cp1251").initial == ("да",)
