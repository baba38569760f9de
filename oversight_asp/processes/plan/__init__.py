"""Finding changes after which an audit holds, and writing the changed file."""
