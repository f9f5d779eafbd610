# The agent for worlds/orchard.yaml: snnagent launch orchard
# Quote labels: unquoted, ROS 2 reads N as false and #12 as a comment.

# What the decision node wants is also what the simulator keeps score of.
# Put what can change in a run here too. On some releases `ros2 param load` reads only this key.
/**:
  ros__parameters:
    seek: ["Fruit"]
    avoid: ["Mud"]

/**/gridworld:
  ros__parameters:
    world: orchard

/**/semantic_memory:
  ros__parameters:
    # Each activity's name, then the features that it shares with others.
    activities: ["Up, Vertical", "Right, Horizontal", "Down, Vertical", "Left, Horizontal"]
    # Features that cannot hold together. A final * stands for any ending.
    exclusive: ["Fruit, Mud", "row *"]
    object_neurons: 150
