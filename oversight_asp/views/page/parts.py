"""What the pages are made of. Users' text is escaped here, and nowhere else."""

import html
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from string import Template

from oversight_asp.errors import warn
from oversight_asp.runtime import graphviz
from oversight_asp.views import words
from oversight_asp.views.picture import Picture
from oversight_asp.views.scene import Scene


def page(name: str, title: str, data: object, **pieces: str) -> str:
    """The body `name`.html with its pieces filled in, and its script. It needs no other file."""

    def read(file: str) -> str:
        return (Path(__file__).parent / file).read_text(encoding="utf-8")

    return Template(read("frame.html")).substitute(
        title=text(title),
        style=read("page.css"),
        body=Template(read(f"{name}.html")).substitute(pieces),
        data=json.dumps(data).replace("<", "\\u003c"),
        script=read("marks.js") + read(f"{name}.js"),
    )


def warn_if_no_pictures() -> None:
    if not graphviz.available():
        warn('the report has no pictures. For them: pip install "pygraphviz>=2.0"')


def text(given: str) -> str:
    return html.escape(words.printable(given))


def paragraph(given: str) -> str:
    return f"<p>{text(given)}</p>"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{text(cell)}</{tag}>' for cell in cells)}</tr>"

    return f"<table>{row(header, 'th')}{''.join(row(cells, 'td') for cells in rows)}</table>"


def figure(scene: Scene, description: str) -> str:
    if not graphviz.available():
        return ""
    svg = Picture(scene).render().decode()
    # The page shows a picture more than once, and Graphviz's ids and titles are made up anyway.
    svg = re.sub(r"<title>.*?</title>|<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r'(?<=<g) id="[^"]*"| xmlns(:xlink)?="http[^"]*"(?=[^<]*>)', "", svg)
    width = float(re.findall(r'width="([\d.]+)pt"', svg)[0])
    # It may shrink to fit, but only while its text stays legible. Then it scrolls.
    svg = svg.replace("<svg", f'<svg style="min-width:{0.6 * width:.0f}px"', 1)
    return f'<div class="picture" role="img" tabindex="0" aria-label="{description}">{svg}</div>'
