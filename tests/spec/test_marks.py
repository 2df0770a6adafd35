"""1.500 is 1500 to whoever writes 12,5."""


def lower_limit(text):
    return f"requirements:\n- id: R\n  verify:\n    model: m:f\n    at_least: {text}\n"


def parameters(*texts):
    lines = "".join(f"      p{number}: {text}\n" for number, text in enumerate(texts))
    return f"designs:\n  a:\n    parameters:\n{lines}"


def test_a_point_before_three_digits_is_refused_among_decimal_commas(read):
    message = read.problem(lower_limit("10.000 N"), parameters("12,5 mm"))
    assert message.startswith("requirements/s.yaml:5: 10.000 is ambiguous")
    assert "Write 10000 or 10," in message


def test_a_sure_decimal_point_in_the_same_file_settles_it(read):
    project = read.project(designs=parameters("12,5 mm", "0.5 mm", "1.500 mm"))
    assert project.systems["s"].designs["a"].parameters["p2"].value.nominal == 1.5
    assert not project.warnings


def test_with_nothing_to_go_by_only_round_thousands_draw_a_warning(read):
    (warning,) = read.project(lower_limit("10.000 N"), parameters("9.807 m/s^2")).warnings
    assert str(warning).startswith("requirements/s.yaml:5: 10.000 is read as 10\n")


def test_commas_in_words_and_between_thousands_are_not_decimal(read):
    assert not read.problems(lower_limit("1.225 N"), parameters("grade 1,5", "1,234,567 N"))
