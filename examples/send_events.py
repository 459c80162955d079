"""Sends a run of 200 events with v2 = 0.1, as a detector's software would.

    send_events.py RUN [BOOTSTRAP_SERVER]
"""
import math
import random
import sys
from datetime import datetime, timezone

from confluent_kafka import Producer

import framing

EVENTS, PARTICLES, V2 = 200, 500, 0.1


def azimuths():
    plane = random.uniform(0, math.pi)
    phi = []
    while len(phi) < PARTICLES:
        trial = random.uniform(0, math.tau)
        if random.uniform(0, 1 + 2 * V2) < 1 + 2 * V2 * math.cos(2 * (trial - plane)):
            phi.append(trial)
    return phi


def main(run, server="127.0.0.1:9092"):
    # Idempotence keeps a retry from doubling an event, or from passing a mark that was sent after it.
    producer = Producer({"bootstrap.servers": server, "enable.idempotence": True, "message.max.bytes": 6 << 20})
    partitions = producer.list_topics("events", timeout=15).topics["events"].partitions
    if not partitions:
        sys.exit(f"{server} has no topic events: start vnstream there first")
    failures = []

    def send(item, value, **where):
        producer.produce("events", value, f"{run}/{item}", on_delivery=lambda error, _: error and failures.append(error), **where)
        producer.poll(0)

    def send_to_all(item, value):
        for partition in partitions:
            send(item, value, partition=partition)

    start, event, mark, end = map(framing.encoder, ["RunStart", "Event", "ProgressMark", "RunEnd"])
    # Version 1's RunStart gives idleMs a default of 30 s. RunEntry has the same settings with vnstream's own defaults.
    settings = framing.with_defaults(framing.load("RunEntry").fields_dict["settings"].type, windowMs=1000)
    send_to_all("start", start(run=run, settings=settings))
    producer.flush(60)
    random.seed(1)
    for number in range(EVENTS):
        now = datetime.now(timezone.utc)
        if number % 50 == 0:
            send_to_all("progress", mark(run=run, time=now))
        send(number, event(run=run, number=number, time=now, phi=azimuths()))
    send_to_all("end", end(run=run, sent=EVENTS))
    if producer.flush(60) or failures:
        sys.exit(f"not everything was delivered: {failures[:1] or 'Kafka does not answer'}")
    print(f"sent {EVENTS} events as the run {run}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
