"""The cooler of "Which model do I use?", half a metre long."""

from correlations import design, surfaces

FIN = surfaces.OffsetStripFin(1.5e-3, 2.5e-3, 3e-3, 2e-4)
CORE = design.Core(
    hot_surface=FIN,
    cold_surface=FIN,
    length=0.5,
    width=0.06,
    layers=5,
    plate_thickness=5e-4,
    conductivity=200,
)
