"""Processes as people have them: process files, BPMN diagrams and LangGraph graphs."""
