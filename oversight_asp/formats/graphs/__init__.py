"""Graphs with attributes: DOT, GraphML, node-link JSON and networkx."""
