system: cutter

designs:
  original:
    description: The head as first built, without balance masses.
    gate: false
    parameters:
      crank_radius:
        value: 12.5 ± 0.05 mm
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      rod_length:
        value: 80 ± 0.1 mm
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      speed:
        value: 3000 rpm ± 2 %
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      blade_mass:
        value: 0.1 kg ± 2 %
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      crank_mass:
        value: 0.35 kg ± 2 %
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      crank_offset:
        value: 0.5 ± 0.05 mm
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      balance_mass: 0 g
      balance_radius:
        value: 8 ± 0.05 mm
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      balance_direction: -1 # of the second mass: +1 turns with the first, -1 against it
      balance_phase: 0 deg
      cutting_force_min: 140 N # these three were measured on this head
      cutting_force_mean: 150 N
      cutting_force_max: 162.5 N

  balanced:
    description: Two masses turn against each other, and rise and fall together.
    extends: original
    parameters:
      balance_mass:
        value: 89 ± 0.5 g
        source: CCP MP 2018; the tolerance is assumed
        assumed: true
      cutting_force_min:
        value: 140 N
        source: Measured on the original head, at the same speed
        assumed: true
      cutting_force_mean:
        value: 150 N
        source: Measured on the original head, at the same speed
        assumed: true
      cutting_force_max:
        value: 162.5 N
        source: Measured on the original head, at the same speed
        assumed: true

  co-rotating:
    description: The masses turn the same way, side by side.
    extends: balanced
    gate: false
    parameters:
      balance_direction: +1

  opposed:
    description: The masses turn the same way, half a turn apart.
    extends: balanced
    gate: false
    parameters:
      balance_direction: +1
      balance_phase: 180 deg

  opposed-mirrored:
    description: The masses turn against each other, and one rises as the other falls.
    extends: balanced
    gate: false
    parameters:
      balance_phase: 180 deg

  fast:
    description: The balanced head at twice the speed.
    extends: balanced
    gate: false
    parameters:
      speed:
        value: 6000 rpm ± 2 %
        source: CCP MP 2018; the tolerance and the unchanged geometry are assumed
        assumed: true
      cutting_force_min: TBD # at this speed only the mean is published
      cutting_force_mean: 80 N
      cutting_force_max: TBD
