<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.mdt</groupId>
    <artifactId>mdt-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>mdt-types</artifactId>
  <name>MDT Types</name>
  <description>Mergeable counters and collections</description>

  <properties>
    <!-- For JOL, which measures objects through an agent and reads the fields of records and lambdas. The heap is
         given so that references are compressed, as the sizes in the tests assume, however large the machine is. -->
    <argLine>-Xmx3g -Djdk.attach.allowAttachSelf=true -Djol.magicFieldOffset=true</argLine>
    <mutation.skip>false</mutation.skip>
    <mutation.tries.divisor>6</mutation.tries.divisor>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.mdt</groupId>
      <artifactId>mdt-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.mdt</groupId>
      <artifactId>mdt-crdt-baseline</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.mdt</groupId>
      <artifactId>test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava-testlib</artifactId>
      <version>33.8.0-jre</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jctools</groupId>
      <artifactId>jctools-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
      <version>3.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jol</groupId>
      <artifactId>jol-core</artifactId>
      <version>0.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- Lincheck rewrites the classes of the JVM it runs in, the JDK's included, so it gets a JVM of its own. -->
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>lincheck,${skipped.tag}</excludedGroups>
              <forkCount>${types.test.jvms}</forkCount>
            </configuration>
          </execution>
          <execution>
            <id>lincheck</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>lincheck</groups>
              <!-- The model checker runs one thread at a time. Told of one CPU, the others park instead of spinning. -->
              <forkCount>2</forkCount>
              <!-- Each check redefines classes, which throws away whatever the optimizing compiler has done. -->
              <argLine>@{argLine} -XX:TieredStopAtLevel=1 -XX:ActiveProcessorCount=1</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
