package sources

import (
	"errors"

	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

// Service is a source that is asked once after each move.
type Service struct {
	*sense.Source
	Service, Type string
	Request       params.Request
	// Failures are the tests by which a response says nothing of the world.
	Failures []fieldpath.Test
}

func (s *Settings) addService(k keys, name, serviceType string) {
	added := &Service{Source: &sense.Source{Name: name, Required: true, Readings: 1, Asked: true}}
	added.Service = feed.Topic(k.n, k.name("service"), "", "The service to ask after each move, in place of a topic")
	added.Freshness = &feed.Freshness{
		Timeout: feed.Seconds(k.n, k.name("timeout"), 2, node.Between(0.02, 3600), "How long an answer may take before the service is asked again"),
	}
	if k.given("topic") {
		k.refuse(errors.New("it takes a topic or a service, not both"))
	}
	var request *rosidl.Message
	var err error
	added.Type, err = params.FullType(serviceType, "service", "srv")
	if err == nil {
		request, err = rosmsgs.Find(added.Type + "_Request")
	}
	if err == nil {
		added.Definition, err = rosmsgs.Find(added.Type + "_Response")
	}
	if k.refuseKey("type", err); err != nil {
		return
	}
	added.Request = params.DeclareRequest(k.n, k.name("fields"), request, 0)
	for i, text := range params.Labels(k.n, k.name("failure"), params.Unsuccessful(added.Definition), "Tests by which a response is no reading") {
		test, err := fieldpath.ParseTest(text, fieldpath.In(added.Definition))
		k.n.Fail(k.n.BlameItem(k.name("failure"), i, err))
		added.Failures = append(added.Failures, test)
	}
	added.Rule = declareRule(k, added.Type, added.Definition)
	s.Services = append(s.Services, added)
	s.Senses.Sources = append(s.Senses.Sources, added.Source)
}
