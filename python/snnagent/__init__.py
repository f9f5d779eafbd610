"""A robot agent that learns the laws of its own actions, and plans with them.

with snnagent.Agent(["press", "wait"]) as agent:
    agent.learn(["dark"], "press", ["lit"])
    print(agent.laws())
"""

from ._agent import Agent
from ._answers import Choice, Completion, Departure, Plan, Prediction, TableReport
from ._program import AgentError, AgentWarning
from ._table import learn_table

__all__ = [
    "Agent",
    "AgentError",
    "AgentWarning",
    "Choice",
    "Completion",
    "Departure",
    "Plan",
    "Prediction",
    "TableReport",
    "learn_table",
]
