"""What a case comes to beside its mass norm: its run, hauls, energy, brake speeds and timetable minutes."""
