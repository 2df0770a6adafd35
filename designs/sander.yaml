system: sander

designs:
  standard:
    description: The eccentric is turned to an ordinary tolerance.
    gate: false
    parameters:
      eccentricity:
        value: 0.7 ± 0.02 mm
        source: The exercise gives no figures
        assumed: true
      arm_length:
        value: 25 ± 0.1 mm
        source: The exercise gives no figures
        assumed: true

  precision:
    description: The same drawing, with the eccentric ground to half the tolerance.
    extends: standard
    parameters:
      eccentricity:
        value: 0.7 ± 0.01 mm
        source: Half the standard tolerance
        assumed: true
