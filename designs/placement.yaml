# Values with no source of their own are those of E3A PSI 2011.
system: placement

designs:
  25x20:
    description: A 25 mm ball screw of 20 mm pitch, with 1 m between its bearings.
    parameters:
      pitch: 20 mm
      root_diameter: 21.7 mm
      free_length: 1000 mm
      screw_inertia: 2.15e-4 kg*m^2
      bearing_torque: 3 N*m
      guide_friction: 0.1
      motor_inertia: 1.6e-4 kg*m^2
      motor_peak_torque: 21.2 N*m

  long-travel:
    description: The same axis with twice the length between its bearings.
    extends: 25x20
    gate: false
    parameters:
      free_length:
        value: 2000 mm
        source: Twice the published length; all else, the screw's inertia too, is left as it is
        assumed: true
