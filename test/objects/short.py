"""The activities of the variant short: for each action, the parameters that the agent chooses."""

SHORT = {
    "blocksworld": "pick_up(?x) put_down stack(?y) unstack(?x)",
    "depots": "drive(?x,?z) lift(?x,?y) drop(?x,?z) load(?x,?z) unload(?x,?y)",
    "ferry": "sail(?to) board(?car) debark",
    "miconic": "board(?p) depart(?p) up(?f2) down(?f2)",
    "satellite": "turn_to(?s,?d_new) switch_on(?i) switch_off(?i) calibrate(?i) take_image(?i,?m)",
    "sokoban": "move(?dir) push(?dir)",
    "grippers": "move(?r,?to) pick(?obj,?g) drop(?g)",
    "npuzzle": "move(?tile)",
    "transport": "drive(?v,?l2) pick_up(?v,?p) drop(?p)",
}
