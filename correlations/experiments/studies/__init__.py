"""The methods of published studies, and the physics that only they need."""
