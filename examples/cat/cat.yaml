# The agent for the example robot with the example detector. docs/robots.md says how to run it.
# The detector gives no distances, so a thing counts only if it fills half the image's height, which it does from the cells beside it.

/**/perception:
  ros__parameters:
    sources:
      cell: {type: cell}
      walls:
        topic: scan
        type: sensor_msgs/LaserScan
      camera:
        topic: camera/detections
        type: vision_msgs/Detection2DArray
        allow: ["cat", "person", "cup"]
        min_score: 0.9
        min_size: 120.0 # pixels of height, of 240: a picture is that large only from the cells beside it
        per_cell: true # so that the cat stays a feature of its cell when the robot faces away
        readings: 1 # the detector gives two a second

/**/motor:
  ros__parameters:
    base: differential
    max_speed: 0.22
    look_around: true

/**/semantic_memory:
  ros__parameters:
    exclusive: ["cell_*"]

/**/decision:
  ros__parameters:
    seek: [""]
    avoid: [""]
    exploration_share: 1.0
    wait_at_goal: true
