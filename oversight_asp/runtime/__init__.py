"""What running needs beside the theory: files, time limits, progress and other processes."""
