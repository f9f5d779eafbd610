# Parameters of sim.launch.yaml. To change some, put them in a file of your own and
# pass params_file:=FILE. docs/parameters.md lists them all, with their defaults.
# Quote labels: unquoted, ROS 2 reads N as false and #12 as a comment.

/**/gridworld:
  ros__parameters:
    world: paper
