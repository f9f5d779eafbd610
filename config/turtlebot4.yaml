# A TurtleBot 4 that Nav2 drives. Start its localisation or SLAM and then Nav2, and pass this file as params_file:=FILE.
# The topics, types and sizes are those of turtlebot4, turtlebot4_navigation and irobot_create_msgs.
# No real robot has run it. docs/perception.md explains the sources, and docs/skills.md Nav2 and the skills.

# What can change in a run. On some releases `ros2 param load` reads only this key.
/**:
  ros__parameters:
    exploration_share: 0.9
    retry_after: 100

/**/perception:
  ros__parameters:
    tf_topic: tf # a TurtleBot 4 that has a namespace keeps its tf inside it
    sources:
      # cell_0_0, cell_1_0 and so on, in the frame map.
      cell:
        type: cell

      # The RPLIDAR is turned by 90°, which tf says. The tower's posts are inside the radius, and are ignored.
      walls:
        topic: scan
        type: sensor_msgs/LaserScan

      # The base sends this once a second, and when it changes.
      dock:
        topic: dock_status
        type: irobot_create_msgs/DockStatus
        value: is_docked
        feature: "Docked"
        readings: 1
        timeout: 3.0

      # Two sources may read one topic.
      dock_in_sight:
        topic: dock_status
        type: irobot_create_msgs/DockStatus
        value: dock_visible
        feature: "DockInSight"
        readings: 1
        timeout: 3.0

      # This may come only every ten seconds, so the latest message stands and no step waits for the next.
      battery:
        topic: battery_state
        type: sensor_msgs/BatteryState
        feature: "LowBattery"
        below: 0.2 # percentage runs from 0 to 1
        hysteresis: 0.05
        readings: 0
        timeout: 60.0

      # To recognise things, add the source of config/yolo.yaml. The camera's topic is oakd/rgb/preview/image_raw.

/**/motor:
  ros__parameters:
    base: nav2
    tf_topic: tf
    # Nav2 stops within its xy_goal_tolerance, which ships as 0.25 m. That should be at most a quarter of a cell.
    cell_size: 1.0
    radius: 0.2 # Nav2's robot_radius of 0.175 m, and a margin
    odom_timeout: 0.5 # the odometry comes at 20 Hz, often over Wi-Fi

    skills:
      dock:
        action: dock
        type: irobot_create_msgs/Dock
        failure: ["aborted", "rejected", "is_docked == false"]
      undock:
        action: undock
        type: irobot_create_msgs/Undock
        failure: ["aborted", "rejected", "is_docked == true"]

/**/semantic_memory:
  ros__parameters:
    exclusive: ["cell_*"]

# With nothing to seek or avoid it explores, until it is given a goal such as Docked or cell_2_-1.
/**/decision:
  ros__parameters:
    seek: [""]
    avoid: [""]
