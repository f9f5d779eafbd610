# Stops a base that has no timeout of its own, such as a TurtleBot3, when the agent is killed or its link is lost.
# It configures Nav2's velocity smoother, which must run ON THE ROBOT, as it is of no use on the far side of a lost link:
#
#   ros2 run nav2_velocity_smoother velocity_smoother --ros-args --params-file watchdog.yaml \
#     -r cmd_vel:=cmd_vel_agent -r cmd_vel_smoothed:=cmd_vel &
#   ros2 lifecycle set /velocity_smoother configure
#   ros2 lifecycle set /velocity_smoother activate
#
# Then set cmd_vel_topic: cmd_vel_agent in the agent's parameter file. The smoother judges a stamped command's age by its
# stamp, so the two computers' clocks must agree. This file follows the smoother's source in Jazzy, and has not been run.
# Try it with the wheels off the ground: kill the agent during a move, and see them stop.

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
