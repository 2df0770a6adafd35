import pytest


@pytest.fixture
def arm(project):
    """`short` is gated and fine, `long` is not gated and too long, `open` has a TBD."""
    return project.write(
        {
            "models/arm.py": """
                from typing import Annotated

                def reach(length: Annotated[float, "mm"]) -> Annotated[float, "mm"]:
                    return 2 * length
            """,
            "requirements/arm.yaml": """
                requirements:
                  - id: 1
                  - id: 1.1
                    verify: {model: "models.arm:reach", at_most: 250 mm}
                  - id: 1.10
            """,
            "designs/arm.yaml": """
                designs:
                  short: {parameters: {length: 100 ± 1 mm}}
                  long: {gate: false, parameters: {length: 150 ± 1 mm}}
                  open: {parameters: {length: TBD}}
            """,
            "verification/test_arm.py": """
                import pytest
                from hypothesis import given, strategies as st
                from models.arm import reach

                @pytest.mark.verifies("arm/1.10")
                @given(data=st.data())
                def test_reach(design, data):
                    assert design.call(reach, data.draw(design.samples())) < 0.25
            """,
        }
    )
