package paper

import "github.com/snn-agent/snn-ros/internal/input/setting"

// Params are the constants of the paper's appendix, whose symbols end the
// descriptions. Their JSON names are part of the memory file's format.
type Params struct {
	WiredFeatures    int `json:"wired_features" default:"33" range:"1,4096" help:"Interface neurons that start with random synapses; the paper's world has 33 features"`
	FeatureThreshold int `json:"feature_threshold" default:"50" range:"0,10000" help:"Input that a feature needs to be recalled; lower finds more and errs more (STL)"`
	FailureThreshold int `json:"failure_threshold" default:"40" range:"0,10000" help:"Input that Failure needs to be predicted (STFail)"`

	ObjectSynapses        int     `json:"object_synapses" default:"40" range:"1,255" help:"Synapses on each O-neuron (WSO)"`
	ObjectThresholdMin    int     `json:"object_threshold_min" default:"22" range:"0,254" help:"Least spike threshold of an O-neuron; low ones learn general concepts (STO)"`
	ObjectThresholdMax    int     `json:"object_threshold_max" default:"31" range:"0,254" help:"Greatest spike threshold of an O-neuron (STO)"`
	ObjectBackwardDivisor int     `json:"object_backward_divisor" default:"3" range:"1,255" help:"Divides an O-neuron's threshold in a query (backwardSTO)"`
	ObjectBoost           int     `json:"object_boost" default:"50" range:"1,1000000" help:"Steps of silence that double an O-neuron's input in recruitment (boostParamO)"`
	ObjectFiring          int     `json:"object_firing" default:"12" range:"1,1000" help:"Target number of O-neurons that fire (TnbFiredO)"`
	ObjectLearning        int     `json:"object_learning" default:"6" range:"1,1000" help:"Least number of O-neurons that learn (TnbLearningO)"`
	ObjectQuerying        int     `json:"object_querying" default:"6" range:"1,1000" help:"Target number of O-neurons that fire in each round of a query (TnbQueryO)"`
	ObjectInitialAge      int     `json:"object_initial_age" default:"2000" range:"1,1000000000" help:"Greatest age, in steps, that an unused O-neuron starts with"`
	ObjectNoise           int     `json:"object_noise" default:"2" range:"0,254" help:"Greatest weight that recalls no feature (noiseO)"`
	ObjectGrowthOffset    int     `json:"object_growth_offset" default:"300" range:"0,100000" help:"Synapse count around which a feature's growth rate falls (a)"`
	ObjectGrowthSlope     int     `json:"object_growth_slope" default:"150" range:"1,10000" help:"Synapse count over which that rate falls (b)"`
	ObjectGrowthBase      float64 `json:"object_growth_base" default:"2" range:"1.001,100" help:"Middle of that rate, which spans 1 on either side (c)"`

	ActionSynapses          int     `json:"action_synapses" default:"30" range:"1,255" help:"Synapses on each compartment of an A-neuron (WSA)"`
	ActionLearningThreshold int     `json:"action_learning_threshold" default:"55" range:"0,510" help:"Input above which a firing A-neuron learns (learnAT)"`
	ActionBoost             int     `json:"action_boost" default:"800" range:"1,1000000" help:"Steps of silence that double an A-neuron's input in recruitment (boostParamA)"`
	ActionFiring            int     `json:"action_firing" default:"4" range:"1,1000" help:"Target number of A-neurons that fire (TnbFiredA)"`
	ActionLearning          int     `json:"action_learning" default:"4" range:"1,1000" help:"Least number of A-neurons that learn (TnbLearningA)"`
	ActionQuerying          int     `json:"action_querying" default:"4" range:"1,1000" help:"Target number of A-neurons that fire in a query (TnbQueryA)"`
	ActionInitialAge        int     `json:"action_initial_age" default:"20000" range:"1,1000000000" help:"Greatest age, in steps, that an unused A-neuron starts with"`
	ActionNoise             int     `json:"action_noise" default:"2" range:"0,254" help:"Greatest input that a compartment ignores (noiseA)"`
	ActionGrowthOffset      int     `json:"action_growth_offset" default:"400" range:"0,100000" help:"Synapse count around which an input's growth rate falls (a)"`
	ActionGrowthSlope       int     `json:"action_growth_slope" default:"300" range:"1,10000" help:"Synapse count over which that rate falls (b)"`
	ActionGrowthBase        float64 `json:"action_growth_base" default:"1.2" range:"1.001,100" help:"Middle of that rate, which spans 1 on either side (c)"`

	ModulationMin int `json:"modulation_min" default:"1" range:"1,16" help:"Gain of the most general input in a query (minCoefModulatedCnx)"`
	ModulationMax int `json:"modulation_max" default:"2" range:"1,16" help:"Gain of the most particular input in a query (maxCoefModulatedCnx)"`
}

// Check finds values that are each in range but contradict one another.
func (p Params) Check() error {
	switch {
	case p.ObjectThresholdMin > p.ObjectThresholdMax:
		return setting.Errorf("paper.object_threshold_min", "%d is above paper.object_threshold_max, %d", p.ObjectThresholdMin, p.ObjectThresholdMax)
	case p.ObjectThresholdMin >= p.ObjectSynapses:
		return setting.Errorf("paper.object_synapses", "%d synapses can never exceed paper.object_threshold_min, %d", p.ObjectSynapses, p.ObjectThresholdMin)
	case p.ModulationMin > p.ModulationMax:
		return setting.Errorf("paper.modulation_min", "%d is above paper.modulation_max, %d", p.ModulationMin, p.ModulationMax)
	}
	return nil
}
