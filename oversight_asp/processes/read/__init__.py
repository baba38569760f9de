"""Reading process files, BPMN diagrams and LangGraph graphs."""
