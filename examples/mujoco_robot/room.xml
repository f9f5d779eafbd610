<!-- A furnished room of 6 by 5 cells of 0.5 m, and a robot the size of a TurtleBot3 Burger.
     The origin is the centre of a cell, x points east, and a size is half a length. -->
<mujoco model="room">
  <compiler angle="radian"/>
  <option timestep="0.005" integrator="implicitfast"/>
  <visual>
    <headlight ambient="0.7 0.7 0.7" diffuse="0.3 0.3 0.3" specular="0 0 0"/>
    <quality offsamples="0"/>
    <map znear="0.005"/>
  </visual>

  <!-- The laser sees group 0. Group 1 is the robot itself, and group 2 the pictures. -->
  <default>
    <default class="wall"><geom type="box" rgba="0.9 0.88 0.82 1" friction="0.3"/></default>
    <default class="wood"><geom type="box" rgba="0.55 0.38 0.22 1" friction="0.3"/></default>
    <default class="robot"><geom group="1" rgba="0.2 0.2 0.25 1" friction="0.3"/></default>
    <default class="wheel">
      <geom group="1" type="ellipsoid" size="0.033 0.009 0.033" mass="0.03" rgba="0.1 0.1 0.1 1"/>
      <joint axis="0 1 0" armature="0.0005"/>
      <velocity kv="0.3" forcerange="-0.5 0.5"/>
    </default>
    <default class="caster"><geom group="1" size="0.01" mass="0.01" condim="1" priority="1"/></default>
  </default>

  <worldbody>
    <geom name="floor" type="plane" size="3 3 0.1" rgba="0.6 0.6 0.62 1"/>
    <geom name="north wall" class="wall" pos="0.25 1.3 0.3" size="1.6 0.05 0.3"/>
    <geom name="south wall" class="wall" pos="0.25 -1.3 0.3" size="1.6 0.05 0.3"/>
    <geom name="west wall" class="wall" pos="-1.3 0 0.3" size="0.05 1.25 0.3"/>
    <geom name="east wall" class="wall" pos="1.8 0 0.3" size="0.05 1.25 0.3"/>
    <geom name="inner wall" class="wall" pos="0.25 -0.25 0.3" size="0.015 0.5 0.3"/>
    <body name="door" mocap="true" pos="0.25 -1 0.3">
      <geom name="door" class="wood" size="0.015 0.25 0.3"/>
    </body>

    <geom name="sofa" type="box" pos="-0.75 1.03 0.12" size="0.45 0.2 0.12" rgba="0.25 0.35 0.55 1"/>
    <geom name="table top" class="wood" pos="1.5 1 0.4" size="0.22 0.22 0.01"/>
    <geom name="table leg 1" class="wood" pos="1.34 0.84 0.2" size="0.02 0.02 0.2"/>
    <geom name="table leg 2" class="wood" pos="1.66 0.84 0.2" size="0.02 0.02 0.2"/>
    <geom name="table leg 3" class="wood" pos="1.34 1.16 0.2" size="0.02 0.02 0.2"/>
    <geom name="table leg 4" class="wood" pos="1.66 1.16 0.2" size="0.02 0.02 0.2"/>
    <!-- The laser looks over it, so the robot finds it only when its wheels slip. -->
    <body name="low crate" mocap="true" pos="-1 -1 0.04">
      <geom name="low crate" class="wood" size="0.15 0.15 0.04"/>
    </body>
    <body name="person" mocap="true" pos="2.5 0 0.3">
      <geom name="person" type="cylinder" size="0.1 0.3" rgba="0.7 0.3 0.3 1"/>
    </body>

    <!-- Where pictures hang. Each z axis points into the room. -->
    <site name="picture 1" pos="1.745 -0.5 0.25" xyaxes="0 -1 0 0 0 1" group="5"/>
    <site name="picture 2" pos="-1.245 0 0.25" xyaxes="0 1 0 0 0 1" group="5"/>
    <site name="picture 3" pos="0.5 1.245 0.25" xyaxes="1 0 0 0 0 1" group="5"/>
    <site name="picture 4" pos="1 -1.245 0.25" xyaxes="-1 0 0 0 0 1" group="5"/>

    <body name="base_link">
      <freejoint/>
      <geom name="chassis" class="robot" type="cylinder" pos="0 0 0.07" size="0.11 0.05" mass="1"/>
      <geom class="caster" pos="0.08 0 0.0105"/>
      <geom class="caster" pos="-0.08 0 0.0105"/>
      <camera name="camera" pos="0 0 0.25" xyaxes="0 -1 0 0 0 1" fovy="55"/>
      <body name="left wheel" pos="0 0.08 0.033"><joint name="left" class="wheel"/><geom class="wheel"/></body>
      <body name="right wheel" pos="0 -0.08 0.033"><joint name="right" class="wheel"/><geom class="wheel"/></body>
    </body>
  </worldbody>

  <actuator>
    <velocity class="wheel" joint="left"/>
    <velocity class="wheel" joint="right"/>
  </actuator>
</mujoco>
