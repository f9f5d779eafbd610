// Package rostest gives a test a ROS 2 domain of its own, on loopback, and runs
// processes in it. It needs the build tag ros2 and the environment of tools/ros/env.
//
//	func TestMain(m *testing.M) { rostest.Main(m) }
//
//	func TestListener(t *testing.T) {
//		domain := rostest.NewDomain(t)
//		motor := domain.Start(rostest.Binary(t), "run", "motor")
//		domain.Python("testdata/listener.py").Wait()
//		motor.Stop()
//	}
package rostest
