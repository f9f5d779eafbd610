"""Tests the example and the benchmark on the real packages. `snnagent` must be on the PATH."""

import subprocess
import sys
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from random import Random
from unittest import mock

import benchmark
import classics
import further
from adapters import DOOR_KEY, TAXI, Situation, lake
from exam import Answers, Prediction, TrueLaws, question, random_moves, send_to_goals, teach
from guesser import Guesser
from peers import ACS2, Table
from play import play, wrap
from report import calibration
from trials import door_key, taxi
from world import Sensors, from_toy_text

from snnagent import AgentError


class Worlds(unittest.TestCase):
    def test_they_have_their_known_sizes(self) -> None:
        self.assertEqual((len(taxi().states), len(taxi().starts)), (400, 300))
        self.assertEqual(len(door_key().starts), 48)  # 2 doors, 3 cells, 2 left for the key, 4 directions
        self.assertEqual(len(classics.blocks().states), 501)

    def test_the_examiner_agrees_with_the_running_environment(self) -> None:
        pairs = [(TAXI, taxi()), (DOOR_KEY, door_key()), (lake(), from_toy_text(lake(), 200))]
        pairs += zip(further.ADAPTERS, [trial.world() for trial in further.TRIALS.values()], strict=True)
        for adapter, world in pairs:
            env, rng = adapter.make(), Random(1)
            states = {situation: state for state, situation in world.situations.items()}
            seen, _ = env.reset(seed=1)
            for _ in range(2000):
                activity = rng.choice(world.activities)
                outcomes = world.moves[states[frozenset(adapter.labels(seen))]][activity]
                seen, _, terminated, truncated, _ = env.step(adapter.actions[activity])
                after = frozenset(adapter.labels(seen))
                self.assertIn(after, [world.situations[outcome] for outcome in outcomes])
                self.assertEqual(terminated, states[after] not in world.moves)
                if terminated or truncated:
                    seen, _ = env.reset()

    def test_the_true_laws_cross_the_lake_14_times_in_17_given_time(self) -> None:
        chance, _ = TrueLaws(from_toy_text(lake(), 2000)).best_walk(0, frozenset({"tile=goal"}))
        self.assertAlmostEqual(chance, 14 / 17, places=6)

    def test_the_fewest_moves_across_the_room_are_its_diagonal(self) -> None:
        self.assertEqual(TrueLaws(classics.room(Sensors())).best_walk((0, 0), frozenset({"#24"})), (1, 4))

    def test_sensors_have_the_stated_faults(self) -> None:
        world, rng = classics.room(Sensors(missed=0.1, false=0.05, blinking=1)), Random(1)
        readings = [world.read((2, 2), rng) for _ in range(5000)]
        for label, share in {"#12": 0.9, "#13": 0.05, "blink-0": 0.5}.items():
            self.assertAlmostEqual(sum(label in reading for reading in readings) / len(readings), share, delta=0.02)


class Exam(unittest.TestCase):
    def test_peers_master_a_small_world_but_not_before_they_are_taught(self) -> None:
        world = classics.room(Sensors())
        for learner in [Table(world, 1), ACS2(world, 1)]:
            # With no idea a peer expects no change, which is right for the 56 of 200 moves that meet a wall.
            self.assertAlmostEqual(question(world, learner, 0, 1).exact, 56 / 200, delta=0.04)
            self.assertLess(send_to_goals(world, learner, 1, goals=40).reached, 0.6)
            teach(random_moves(world, learner, Random(1)), 3000)
            self.assertGreater(question(world, learner, 3000, 1).exact, 0.97)
            walks = send_to_goals(world, learner, 1, goals=40)
            self.assertEqual(walks.reached, 1)
            self.assertAlmostEqual(walks.length or 0, 1, delta=0.05)

    def test_an_answer_that_repeats_false_labels_is_not_exact(self) -> None:
        class Echo(Table):
            def predict(self, situation: Situation, activity: str) -> Prediction:
                return Prediction(situation, 1)

        world = classics.room(Sensors(false=0.5))
        self.assertEqual(question(world, Echo(world, 1), 0, 1).exact, 0)

    def test_the_true_laws_answer_all_but_what_a_missed_label_hides(self) -> None:
        self.assertEqual(question(taxi(), Guesser(taxi()), 0, 1).exact, 1)
        # No label of Taxi follows from the others. A missed row or column is 1 of 5, and the other two about 1 of 4.
        world = replace(taxi(), sensors=Sensors(missed=0.2))
        expected = (0.8 + 0.2 / 5) ** 2 * (0.8 + 0.2 / 4) ** 2
        self.assertAlmostEqual(question(world, Guesser(world), 0, 1).exact, expected, delta=0.05)

    def test_bets_are_grouped_by_their_chance(self) -> None:
        bets = [(0.75 - 1 / 64, i < 25) for i in range(100)] + [(1.0, True)] * 40 + [(0.1, True)]
        self.assertEqual(calibration([Answers(0, 0, bets)]), [(0.75 - 1 / 64, 0.25, 100), (1, 1, 40)])


class Serving(unittest.TestCase):
    def test_the_agent_learns_to_cross_a_dry_lake_by_playing(self) -> None:
        adapter = lake(slippery=False)
        with wrap(adapter) as env:
            episodes = list(play(env, adapter, episodes=60, seed=1))
            self.assertFalse(episodes[0] == (True, 6))
            self.assertTrue(all(reached for reached, _ in episodes[-5:]), episodes)
            with self.assertRaisesRegex(AgentError, "no activity"):
                env.agent.predict(frozenset(), "fly")

    def test_the_benchmark_prints_its_table_and_plots_and_reuses_the_peers_results(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            maze = Path(folder, "bend.txt")
            maze.write_text("#####\n#...#\n###F#\n#####\n")
            command = [sys.executable, str(Path(__file__).with_name("benchmark.py")), "--seeds", "1"]
            command += ["--mazes", str(maze), "--cache", folder, "--learners", "table"]
            first = subprocess.run(
                [*command, "snnagent", "--worlds", "bend", "lake", "--plots", folder],
                capture_output=True,
                text=True,
                check=True,
            )
            self.assertRegex(first.stdout, r"Maze bend +\| \S+/100.0( +\| 100.0){3} +\| 1.00 .*/100; 100 ")
            for plot in ["curves.png", "calibration.png"]:
                self.assertEqual(Path(folder, plot).read_bytes()[:4], b"\x89PNG")
            again = subprocess.run([*command, "--worlds", "bend"], capture_output=True, text=True, check=True)
            self.assertRegex(again.stdout, r"Maze bend +\| \S+/100.0( +\| 100.0){3} +\| 1.00 ")
            self.assertIn("bend: table", first.stderr)
            self.assertNotIn("bend: table", again.stderr)
            changed = [*command, "snnagent", "--worlds", "bend", "-p", "action_neurons:=50"]
            self.assertIn("bend: snnagent", subprocess.run(changed, capture_output=True, text=True, check=True).stderr)

    def test_the_benchmark_leaves_acs2_out_of_faulty_worlds_unless_asked(self) -> None:
        def learners(*options: str) -> list[str]:
            with mock.patch("sys.argv", ["benchmark.py", "--worlds", "room-false", *options]):
                args, chosen = benchmark.parse_arguments()
            args.seeds = []
            return list(benchmark.run("room-false", chosen["room-false"], args))

        self.assertEqual(learners(), ["snnagent", "table"])
        self.assertEqual(learners("--learners", "acs2"), ["acs2"])
