from tests.support import ENCODINGS


def test_init_copies_and_never_overwrites_an_edit(cli, tmp_path):
    assert cli("init", tmp_path).code == 0
    ranking = tmp_path / "encodings" / "ranking.lp"
    assert ranking.read_bytes() == (ENCODINGS / "ranking.lp").read_bytes()
    assert cli("solve", tmp_path / "instances" / "six_factories_red.lp").code == 0
    assert cli("init", tmp_path).code == 0
    ranking.write_text("% mine")
    ran = cli("init", tmp_path)
    assert ran.code == 2
    assert ranking.read_text() == "% mine"
    assert "ranking.lp" in ran.err
