"""The kinds of number that the models take and return, each with its unit.

All are coherent SI, so one model can call another with no conversion.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

Array = float | NDArray[np.float64]

Ratio = Annotated[Array, "dimensionless"]
Seconds = Annotated[Array, "s"]

Metres = Annotated[Array, "m"]
MetresPerSecond = Annotated[Array, "m/s"]
MetresPerSecondSquared = Annotated[Array, "m/s^2"]

Radians = Annotated[Array, "rad"]
RadiansPerSecond = Annotated[Array, "rad/s"]
RadiansPerSecondSquared = Annotated[Array, "rad/s^2"]
MetresPerRadian = Annotated[Array, "m/rad"]

Kilograms = Annotated[Array, "kg"]
KilogramSquareMetres = Annotated[Array, "kg*m^2"]
Newtons = Annotated[Array, "N"]
NewtonMetres = Annotated[Array, "N*m"]
Joules = Annotated[Array, "J"]
Watts = Annotated[Array, "W"]
Pascals = Annotated[Array, "Pa"]
NewtonMetreSeconds = Annotated[Array, "N*m*s"]

Volts = Annotated[Array, "V"]
Ohms = Annotated[Array, "ohm"]
Henries = Annotated[Array, "H"]
NewtonMetresPerAmpere = Annotated[Array, "N*m/A"]
VoltSecondsPerMetre = Annotated[Array, "V*s/m"]

GRAVITY = 9.81  # m/s², as the worked problems take it
