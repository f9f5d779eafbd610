# Stops a base that has no timeout of its own, such as a TurtleBot3, when the agent is killed or its link is lost.
# It configures Nav2's velocity smoother, which must run ON THE ROBOT. docs/safety.md has the commands.
# The agent then sends to cmd_vel_agent, and the smoother passes that on to cmd_vel.

/**:
  ros__parameters:
    velocity_timeout: 0.3 # seconds of silence, after which it sends zero
    smoothing_frequency: 20.0
    feedback: "OPEN_LOOP"
    enable_stamped_cmd_vel: true # as the motor node's cmd_vel_type; Humble has only Twist

    # x, y and yaw. Keep them above the motor node's limits, so that the smoother changes no command.
    max_velocity: [0.3, 0.0, 2.0]
    min_velocity: [-0.3, 0.0, -2.0]
    max_accel: [6.0, 0.0, 40.0]
    max_decel: [-6.0, 0.0, -40.0] # from top speed to zero in one period
