"""What this process has done, for Prometheus."""

from prometheus_client import Counter, Histogram

events = Counter("icsbot_events", "Events heard, by what became of them.", ["platform", "result"])
event_seconds = Histogram("icsbot_event_seconds", "From hearing an event to committing it.")
deliveries = Counter("icsbot_deliveries", "Tries at sending, by result.", ["platform", "result"])
timers = Counter("icsbot_timers", "Timers handled, by result.", ["result"])
timer_lateness = Histogram(
    "icsbot_timer_lateness_seconds",
    "From a timer's time to its handling.",
    buckets=(0.1, 0.25, 0.5, 1, 5, 30, 300),
)
