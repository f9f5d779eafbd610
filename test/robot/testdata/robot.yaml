# All that the agent is told of robot.py.

/**:
  ros__parameters:
    use_sim_time: true

/**/perception:
  ros__parameters:
    settle: 0.1
    window: 0.6
    defaults: ["OK, KO"]
    sources:
      floor:
        topic: floor
        type: vision_msgs/Classification
        timeout: 0.5
        readings: 7
        rename: ["dark tile -> KO", "cone -> Cone"]
        allow: ["KO", "Cone"]
      walls:
        topic: scan
        type: sensor_msgs/LaserScan

/**/motor:
  ros__parameters:
    control_rate: 10
    max_speed: 0.4
    max_acceleration: 1.2
    max_turn_rate: 2.5
    max_turn_acceleration: 8
