# Values with no source of their own are those of the exercise "La chenille".
system: ride

designs:
  as-built:
    description: Wheels of 0.2 m radius on arms of 2 m, at the ride's top speed.
    parameters:
      arm_length: 2 m
      wheel_radius: 0.2 m
      speed: 14 rpm

  big-wheel:
    description: Larger wheels, which turn more slowly.
    extends: as-built
    gate: false
    parameters:
      wheel_radius:
        value: 0.25 m
        source: A quarter larger than the published wheel
        assumed: true
