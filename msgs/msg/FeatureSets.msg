# Many sets of features, in flat arrays, which travel far faster than nested messages.

# Each label that occurs, once.
string[] labels
# The number of features in each set.
uint16[] sizes
# The features of all sets, one set after another, as indices of labels.
uint16[] features
