"""The kinds of number that the models take and return, each with its unit.

All are coherent SI, so one model can call another with no conversion.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

Array = float | NDArray[np.float64]

Ratio = Annotated[Array, "dimensionless"]

Metres = Annotated[Array, "m"]
MetresPerSecond = Annotated[Array, "m/s"]
MetresPerSecondSquared = Annotated[Array, "m/s^2"]

Radians = Annotated[Array, "rad"]
RadiansPerSecond = Annotated[Array, "rad/s"]
RadiansPerSecondSquared = Annotated[Array, "rad/s^2"]

Kilograms = Annotated[Array, "kg"]
KilogramSquareMetres = Annotated[Array, "kg*m^2"]
Newtons = Annotated[Array, "N"]
NewtonMetres = Annotated[Array, "N*m"]
Joules = Annotated[Array, "J"]
