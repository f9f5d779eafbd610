# One way in which experience departs from a law that was told.

# That law, and the name of its activity.
string told
string activity
# The kind of departure, such as needs_more.
string kind
# The condition, the effect or the law that it is about.
string item
# It showed in count of so many moves.
uint32 count
uint32 of
# The same in a sentence.
string text
