# Each kind of source and skill that this release added.
/**/perception:
  ros__parameters:
    sources:
      cell: {type: cell}
      things: {topic: things, type: vision_msgs/Detection3DArray, view: [-0.5, 0.5]}
      panorama: {topic: boxes, type: vision_msgs/Detection2DArray, per_cell: true, min_size: 10.0}
      frames: {topic: header, type: std_msgs/Header, labels: frame_id, prefix: "in-"}
      late: {topic: header, type: std_msgs/Header, value: stamp.sec, feature: "Late", above: 0.0}
      battery: {topic: battery, type: sensor_msgs/BatteryState, feature: "Low", below: 0.2, latched: true}
/**/motor:
  ros__parameters:
    base: holonomic
    skills:
      reach: {action: reach, type: snn_agent_msgs/Reach, shared: ["Far"]}
      open: {service: open, type: std_srvs/SetBool, fields: {data: true}}
      lamp: {topic: lamp, type: std_msgs/Bool, fields: {data: true}}
