# Build from the root of the project:  docker build -f src/docker/Dockerfile -t vnstream:0.3.0 .
FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -Ddistribution.format=dir -pl app -am package \
    && mv app/target/vnstream-*/vnstream-* /opt/vnstream

# RocksDB needs glibc, so not Alpine.
FROM eclipse-temurin:17.0.15_6-jre-jammy
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --home-dir /data vnstream \
    && install -d -o vnstream /data
COPY --from=build /opt/vnstream /opt/vnstream
# The archives are tied to this Java and to the jars' path, so they are made here. The image works without them.
RUN /opt/vnstream/bin/vnstream --archive-classes || true
USER 10001
WORKDIR /data
ENTRYPOINT ["/opt/vnstream/bin/vnstream"]
CMD ["--help"]
