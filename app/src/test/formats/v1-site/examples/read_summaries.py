"""Prints a run's closed windows as they come, and its result when it has ended.

    read_summaries.py RUN [BOOTSTRAP_SERVER]
"""
import sys

from confluent_kafka import OFFSET_BEGINNING, Consumer, TopicPartition

import framing


def flow(summary):
    return "  ".join(f"v{harmonic['n']} = {harmonic['mean']:.4f}" for harmonic in summary["harmonics"])


def main(run, server="127.0.0.1:9092"):
    # Without read_committed, results of a processor that crashed and was rolled back would show.
    consumer = Consumer({"bootstrap.servers": server, "group.id": "example", "enable.auto.commit": False,
                         "isolation.level": "read_committed"})
    partitions = consumer.list_topics("summaries", timeout=15).topics["summaries"].partitions
    consumer.assign([TopicPartition("summaries", partition, OFFSET_BEGINNING) for partition in partitions])
    decode = framing.decoder("Summary")
    while True:
        message = consumer.poll(1)
        if message is not None and message.error():
            sys.exit(str(message.error()))
        if message is None or message.key() != run.encode():
            continue
        summary = decode(message.value())
        if summary["class"] != "all":
            continue
        if summary["kind"] == "TUMBLING" and summary["closed"]:
            print(f"{summary['start']:%H:%M:%S}  {summary['events']['fitted']:6d} events  {flow(summary)}", flush=True)
        elif summary["state"] in ("COMPLETE", "INCOMPLETE"):
            print(f"{summary['state']}: {summary['events']['fitted']} fitted  {flow(summary)}")
            return consumer.close()


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
