# A robot with the YOLO detector of https://github.com/mgonzs13/yolo_ros, which publishes yolo_msgs/DetectionArray:
#   ros2 launch yolo_bringup yolo.launch.py input_image_topic:=/camera/image_raw
# docs/perception.md explains the sources. config/robot.yaml explains the motor's part, which you should fit to your robot.

# What can change in a run. On some releases `ros2 param load` reads only this key.
/**:
  ros__parameters:
    exploration_share: 0.9
    retry_after: 100

/**/perception:
  ros__parameters:
    sources:
      cell:
        type: cell
      walls:
        topic: scan
        type: sensor_msgs/LaserScan

      camera:
        topic: yolo/detections
        type: yolo_msgs/DetectionArray
        labels: "detections[].class_name"
        scores: "detections[].score"
        min_score: 0.6
        allow: ["person", "chair", "cat", "cup"] # of the model's 80 classes; each one more is one more to be wrong about
        rename: ["person -> KO"]

        # A plain camera does not know how far off a thing is. Its height in the image must do.
        sizes: "detections[].bbox.size.y"
        min_size: 150.0 # pixels; about a third of an image of 480 rows
        per_cell: true # a cell keeps what was seen from it, whichever way the robot faces

        # With a depth camera and use_3d:=True, set the topic to yolo/detections_3d, and put these two lines in
        # place of the three above. The features are then cat, cat@N to cat@NW, and cat@near.
        # positions: "detections[].bbox3d.center.position"
        # frames: "detections[].bbox3d.frame_id" # the header names the camera's frame, but the boxes are in base_link

    defaults: ["OK, KO"] # OK wherever there is no KO

/**/motor:
  ros__parameters:
    base: differential
    cell_size: 0.5
    radius: 0.18
    look_around: true # one turn in each new cell shows the camera all that can be seen from there

/**/semantic_memory:
  ros__parameters:
    exclusive: ["OK, KO", "cell_*"]

/**/decision:
  ros__parameters:
    seek: ["OK"]
    avoid: ["KO"]
