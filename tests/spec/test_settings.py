import pytest

from shall._spec.project import Settings


def toml(lines):
    return {"pyproject.toml": f"[tool.other]\nseed = 1\nstrict = 1\n[tool.shall]\n{lines}\n"}


def test_settings_are_optional(read):
    assert read.project().settings == Settings()
    assert read.project(others={"pyproject.toml": "[project]\nname = 'x'"}).settings == Settings()


def test_every_setting_is_read(read):
    lines = "strict = true\nseed = 7\nevaluations = 50\ntimeout = 1.5\nrequire_baseline = true"
    assert read.project(others=toml(lines)).settings == Settings(True, 7, 50, 1.5, None, True)


@pytest.mark.parametrize("written", ["0.05", "'5 %'", "'5%'", "'0,05'"])
def test_the_least_margin_is_a_share(read, written):
    assert read.project(others=toml(f"min_margin = {written}")).settings.min_margin == 0.05


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("strikt = true", "Did you mean strict?"),
        ("min-margin = 0.1", "Did you mean min_margin?"),
        ("strict = 'yes'", "true or false"),
        ("seed = true", "whole number from 0"),
        ("seed = -1", "whole number from 0"),
        ("evaluations = 0", "whole number from 1"),
        ("timeout = '5 s'", "number of seconds"),
        ("timeout = nan", "above 0"),
        ("timeout = 0", "above 0"),
        ("min_margin = 5", 'min_margin = "5 %"'),
        ("min_margin = 1", "below 1"),
        ("min_margin = -0.1", "from 0"),
        ("min_margin = '5 mm'", "a share"),
        ("min_margin = false", "a share"),
        ("seed = = 1", "not valid TOML"),
    ],
)
def test_a_wrong_setting_is_located(read, line, expected):
    message = read.problem(others=toml(line))
    assert message.startswith("pyproject.toml:5: ")
    assert expected in message


def test_settings_must_be_a_table(read):
    assert "must be a table" in read.problem(others={"pyproject.toml": "[tool]\nshall = 1"})
