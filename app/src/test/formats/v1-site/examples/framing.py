"""Avro's single-object encoding, which is all that a program needs to speak to vnstream."""
import io
import re
from pathlib import Path

import avro.io
import avro.schema

SCHEMAS = Path(__file__).resolve().parent.parent / "schemas"
EMPTY = 0xC15D213AA4D7A795


def fingerprint(schema):
    """CRC-64-AVRO of the schema's canonical form, little-endian."""
    # Avro 1.11 leaves {"type":"long"} where the specification wants "long".
    canonical = re.sub(r'\{"type":("\w+")\}', r"\1", schema.canonical_form)
    crc = EMPTY
    for byte in canonical.encode():
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (EMPTY if crc & 1 else 0)
    return crc.to_bytes(8, "little")


def load(name, version="v1"):
    """A record's schema. vnstream reads every version that it has ever released."""
    file = next(SCHEMAS.glob(f"**/{version}/{name}.avsc"))
    return avro.schema.parse(file.read_text(encoding="utf-8"))


def with_defaults(schema, **fields):
    """Avro's writer wants every field, also those that have a default."""
    return {field.name: field.default for field in schema.fields if field.has_default} | fields


def encoder(name):
    """A function from a record's fields to its bytes."""
    schema = load(name)
    header = b"\xc3\x01" + fingerprint(schema)

    def encode(**fields):
        body = io.BytesIO()
        avro.io.DatumWriter(schema).write(with_defaults(schema, **fields), avro.io.BinaryEncoder(body))
        return header + body.getvalue()

    return encode


def decoder(name):
    """A function from bytes to a dict, for each version of the record that is in the schemas folder."""
    versions = [load(name, file.parent.name) for file in SCHEMAS.glob(f"**/v*/{name}.avsc")]
    readers = {b"\xc3\x01" + fingerprint(schema): avro.io.DatumReader(schema) for schema in versions}

    def decode(value):
        if value[:10] not in readers:
            raise ValueError(f"not a {name} of a known version: it starts with {value[:10].hex()}")
        return readers[value[:10]].read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))

    return decode
