"""Ad hoc and preplanned tasks."""
