# The agent on a robot. Copy this file, edit the copy, and pass it as params_file:=FILE.
# docs/robots.md is the guide. docs/parameters.md lists every parameter.
# Quote labels: unquoted, ROS 2 reads N as false and #12 as a comment.

# What can change in a run. On some releases `ros2 param load` reads only this key.
/**:
  ros__parameters:
    exploration_share: 0.9 # a path is known only once its moves have been tried; lower this when the room is known
    retry_after: 100 # moves after which a Failure is tried again, in case a door has opened; write 0 if there is no laser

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

      # The cell that the robot stands in, such as cell_2_-1. It tells apart the cells that look alike.
      cell:
        type: cell

      # NorthWall, EastWall, SouthWall and WestWall. East is the x axis of the grid.
      walls:
        topic: scan
        type: sensor_msgs/LaserScan
        # mount and open_space are as for the motor node's laser, below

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
    odom_topic: odom # with tf, gives the robot's pose to the cell and walls sources

/**/motor:
  ros__parameters:
    # differential, holonomic, or nav2, which sends each move to navigate_to_pose.
    # For skills alone write none, and for a base of your own actuator; then remove the rest.
    base: differential
    cmd_vel_topic: cmd_vel
    cmd_vel_type: geometry_msgs/TwistStamped # or geometry_msgs/Twist; see `ros2 topic info /cmd_vel`
    odom_topic: odom

    # The cells are fixed in tf's frame map, or in odom if there is no map, and are kept with the memory.
    cell_size: 0.5 # metres
    grid:
      align: auto # a cell is centred on the frame's origin, unless the walls are askew; or frame, robot, walls
      # origin: [0.0, 0.0, 0.0] # to set the centre of one cell, and the yaw of east

    radius: 0.18 # metres: the robot's own, plus a margin; less than half a cell
    max_speed: 0.15 # m/s
    max_acceleration: 0.5 # m/s²
    max_turn_rate: 1.0 # rad/s
    max_turn_acceleration: 2.0 # rad/s²

    laser:
      topic: scan # with "", the robot finds an obstacle only by running into it
      # mount: [0.0, 0.0, 0.0] # its x, y and yaw on the robot, if tf does not have them
      # open_space: true # for a hall so wide that the laser may see nothing at all
    look_around: false # true turns a circle in each new cell, for a camera or a laser that does not see all round
    bumper_topic: "" # a std_msgs/Bool, if there is a bumper

/**/semantic_memory:
  ros__parameters:
    exclusive: ["OK, KO"] # groups of features that cannot hold together
    # The default sizes hold 400 cells. docs/memory.md has the sizes for more, and a saved memory grows to them.

/**/decision:
  ros__parameters:
    seek: ["OK"]
    avoid: ["KO"]
