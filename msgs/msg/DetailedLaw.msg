# All of a law. Law has no room for what it removes, where it is confined to, and how often it has held.

string[] premise
# Features that must be absent.
string[] unless
# The premise must be the whole situation. Such a law overrules the others.
bool exact
# Counts from 1 the look-alike places that an exact law is confined to, or is 0.
uint32 variant
# The outcome follows wherever the premise holds after a move, whatever the activity.
bool derived
# An activity's name, or features that several activities share.
string[] motor
bool fails
# Features that hold afterwards, and features that the move takes away. Under the plasticity "evidence" all others stay.
string[] outcome
string[] removes
# It has come true in held of tried moves. The plasticity "paper" does not count that, and gives 0 of 0.
uint32 held
uint32 tried
# From 0 to 1.
float64 strength
# The A-neurons that hold it.
uint32[] neurons
# The law in words: [Key, not Dark] + E -> [Open, not Shut]
string text
