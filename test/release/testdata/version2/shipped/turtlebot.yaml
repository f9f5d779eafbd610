# A robot in the style of the TurtleBot3 Burger, with the labels of examples/chessboard.py.
# It has run only against a simulated robot. config/robot.yaml explains each entry.
# The laser's mount comes from tf, which the robot's own bring-up publishes.

# What can change in a run. On some releases `ros2 param load` reads only this key.
/**:
  ros__parameters:
    exploration_share: 0.9
    retry_after: 100

/**/perception:
  ros__parameters:
    window: 0.8 # four scans at 5 Hz
    defaults: ["OK, KO"]
    sources:
      detector:
        topic: labels
        type: std_msgs/String
      cell:
        type: cell
      walls:
        topic: scan
        type: sensor_msgs/LaserScan
        invalid_is_clear: true # for a laser that reports 0 where no echo comes back

/**/motor:
  ros__parameters:
    base: differential
    cmd_vel_type: geometry_msgs/TwistStamped # geometry_msgs/Twist on Humble
    cell_size: 0.5
    grid:
      align: auto
    radius: 0.16
    max_speed: 0.18
    max_turn_rate: 1.5
    laser:
      topic: scan
      timeout: 0.7 # a scan is stamped at the start of its sweep
      invalid_is_clear: true

/**/semantic_memory:
  ros__parameters:
    exclusive: ["OK, KO"]
