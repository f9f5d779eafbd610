# The agent on a robot. Copy this file, edit the copy, and pass it as params_file:=FILE.
# docs/robots.md is the guide, and lists every parameter of perception and motor.
# Quote labels: unquoted, ROS 2 reads N as false and #12 as a comment.

/**/perception:
  ros__parameters:
    # After each move the sources vote on the features. Name them as you like.
    # While one is silent, the agent neither learns nor moves on.
    sources:
      # Your detector. It publishes what it sees, such as "KO, Cone", several
      # times a second, and "" while it sees nothing.
      detector:
        topic: labels
        type: std_msgs/String

      # NorthWall, EastWall, SouthWall and WestWall. East is the x axis of the odometry.
      walls:
        topic: scan
        type: sensor_msgs/LaserScan
        within: 0.4 # metres from the robot's centre; between half a cell and a whole one
        mount: [0.0, 0.0, 0.0] # the laser's x, y and yaw on the robot

      # camera: # needs the package vision_msgs
      #   topic: camera/detections
      #   type: vision_msgs/Detection2DArray
      #   min_score: 0.6
      #   rename: ["person -> KO", "potted plant -> Plant"]
      #   allow: ["KO", "Plant"]

      # thermometer:
      #   topic: temperature
      #   type: sensor_msgs/Temperature
      #   feature: "Cold"
      #   below: 15.0
      #   hysteresis: 1.0

    defaults: ["OK, KO"] # OK wherever there is no KO
    odom_topic: odom # gives the heading to the walls source

/**/motor:
  ros__parameters:
    # differential or holonomic. For a base of your own, write actuator and remove the rest.
    base: differential
    cmd_vel_topic: cmd_vel
    cmd_vel_type: geometry_msgs/TwistStamped # or geometry_msgs/Twist; see `ros2 topic info /cmd_vel`
    odom_topic: odom

    cell_size: 0.5 # metres; one cell is centred on the odometry's origin
    radius: 0.18 # metres: the robot's own, plus a margin; less than half a cell
    max_speed: 0.15 # m/s
    max_acceleration: 0.5 # m/s²
    max_turn_rate: 1.0 # rad/s
    max_turn_acceleration: 2.0 # rad/s²

    laser:
      topic: scan # with "", the robot finds an obstacle only by running into it
      mount: [0.0, 0.0, 0.0]
    bumper_topic: "" # a std_msgs/Bool, if there is a bumper

/**/semantic_memory:
  ros__parameters:
    exclusive: ["OK, KO"] # groups of features that cannot hold together

/**/decision:
  ros__parameters:
    seek: ["OK"]
    avoid: ["KO"]
    exploration_share: 0.5
