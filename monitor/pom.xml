<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.vnstream</groupId>
    <artifactId>vnstream</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>vnstream-monitor</artifactId>
  <description>From closed windows to checks, alerts and quality, without Kafka.</description>

  <dependencies>
    <dependency>
      <groupId>org.vnstream</groupId>
      <artifactId>vnstream-analysis</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
