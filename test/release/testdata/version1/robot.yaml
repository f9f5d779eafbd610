# A source of each type that the release has, and wheels.
/**/perception:
  ros__parameters:
    defaults: ["OK, KO"]
    sources:
      text: {topic: labels, type: std_msgs/String}
      classes: {topic: classes, type: vision_msgs/Classification}
      boxes: {topic: boxes, type: vision_msgs/Detection2DArray, rename: ["person -> KO"], allow: ["KO"]}
      scored: {topic: scored, type: snn_agent_msgs/Detections}
      switch: {topic: switch, type: std_msgs/Bool, feature: "Lit"}
      walls: {topic: scan, type: sensor_msgs/LaserScan}
      single: {topic: single, type: std_msgs/Float32, feature: "Loud", above: 1.0}
      double: {topic: double, type: std_msgs/Float64, feature: "Dark", below: 1.0}
      thermometer: {topic: temperature, type: sensor_msgs/Temperature, feature: "Cold", below: 15.0}
      sonar: {topic: sonar, type: sensor_msgs/Range, feature: "Near", below: 0.3}
/**/motor:
  ros__parameters:
    base: differential
    bumper_topic: bumper
    laser: {topic: scan}
