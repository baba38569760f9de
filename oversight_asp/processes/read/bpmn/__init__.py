"""Reading BPMN 2.0 diagrams, as modelling tools export them."""
