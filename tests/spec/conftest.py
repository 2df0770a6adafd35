"""Small projects, read in this process."""

import textwrap

import pytest

from shall._spec.load import load_project, read_project

ONE_REQUIREMENT = "requirements: [{id: R, verify: {model: 'm:f', at_most: 40 N}}]"
ONE_DESIGN = "designs: {a: {}}"


class Reader:
    """Writes the two files of the system `s`, as text or bytes, and reads the project."""

    def __init__(self, root):
        self.root = root

    def write(self, requirements=ONE_REQUIREMENT, designs=ONE_DESIGN, others=None):
        files = {"requirements/s.yaml": requirements, "designs/s.yaml": designs} | (others or {})
        for name, content in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, str):
                path.write_bytes(textwrap.dedent(content).lstrip("\n").encode())
            elif content is not None:
                path.write_bytes(content)
        return self.root

    def project(self, *texts, **named):
        return load_project(self.write(*texts, **named))

    def system(self, *texts, **named):
        return self.project(*texts, **named).systems["s"]

    def problems(self, *texts, **named):
        return read_project(self.write(*texts, **named))[1]

    def problem(self, *texts, **named):
        """The one problem that one mistake gives, as the user sees it."""
        (found,) = self.problems(*texts, **named)
        assert found.remedy
        return str(found)


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
