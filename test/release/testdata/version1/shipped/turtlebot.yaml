# A robot in the style of the TurtleBot3 Burger, with the labels of examples/chessboard.py.
# It has run only against a simulated robot. config/robot.yaml explains each entry.

/**/perception:
  ros__parameters:
    window: 0.8 # four scans at 5 Hz
    defaults: ["OK, KO"]
    sources:
      detector:
        topic: labels
        type: std_msgs/String
      walls:
        topic: scan
        type: sensor_msgs/LaserScan
        mount: [-0.032, 0.0, 0.0]
        invalid_is_clear: true # for a laser that reports 0 where no echo comes back

/**/motor:
  ros__parameters:
    base: differential
    cmd_vel_type: geometry_msgs/TwistStamped # geometry_msgs/Twist on Humble
    cell_size: 0.5
    radius: 0.16
    max_speed: 0.18
    max_turn_rate: 1.5
    laser:
      topic: scan
      timeout: 0.7 # a scan is stamped at the start of its sweep
      mount: [-0.032, 0.0, 0.0]
      invalid_is_clear: true

/**/semantic_memory:
  ros__parameters:
    exclusive: ["OK, KO"]
