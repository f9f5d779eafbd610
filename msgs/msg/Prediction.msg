# What the memory expects of one motor activity.

# The activity's name, then its shared features. Those of pick(cup) begin with its declared name, pick(?is_thing).
string[] motor_features
# The move is expected to fail. There are then no features.
bool fails
float64 failure_confidence
# The features expected on arrival, and the confidence in each. Greater is surer.
string[] features
float64[] confidences
# 0 if the activity was never tried in this very situation, and near 1 if it was tried often and lately.
# The plasticity "paper" always gives 0.
float64 familiarity
