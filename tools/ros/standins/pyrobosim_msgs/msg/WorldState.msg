RobotState[] robots
LocationState[] locations
HallwayState[] hallways
ObjectState[] objects
