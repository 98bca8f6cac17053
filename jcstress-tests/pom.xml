<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.mdt</groupId>
    <artifactId>mdt-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>jcstress-tests</artifactId>
  <description>Races that check the types against the Java memory model</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <jcstress.generated>${project.build.directory}/generated-test-sources/scenarios</jcstress.generated>

    <!-- Runs the tests in whose full names this regular expression is found. By default these are a race for each
         protocol, and the broken twins, but only one of those that take seconds to compile a weakened class. -->
    <jcstress.filter>broken.(?!WeakenedProtocol)|BorrowerEntersWithoutCompareAndSet|WeakUpdateAgainstMergeAll_(P_COUNTER|QUEUE|SET|VALUE)$|BorrowAgainstBorrow_COUNTER_MAP|GaugeAgainstSum|RefundAgainstSnapshot.PrivateViews|RecordsAgainstResets.(PrivateView|SharedViews)$|PrefixAcrossKeys|LastUnit|LastPermit|ReleaseAgainstWaiter.WhileParking|RemoveAgainstDequeue|WeakOnly$|PutAgainstDequeue.WhileParking|PopAgainstSteal|VoteAgainstClose|SubmitAgainstSleep|StealAgainstOwner|OwnerAgainstThief</jcstress.filter>
    <!-- One JVM configuration and about a second a test. The shorter "sanity" mode misses real races. -->
    <jcstress.options>-m quick -iters 1 -time 200 -strideCount 16 -sc false -af NONE -pth false -jvmArgs -XX:+UseSerialGC</jcstress.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.mdt</groupId>
      <artifactId>mdt-types</artifactId>
    </dependency>
    <dependency>
      <groupId>io.mdt</groupId>
      <artifactId>mdt-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>io.mdt</groupId>
      <artifactId>test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jcstress</groupId>
      <artifactId>jcstress-core</artifactId>
      <version>${jcstress.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jcstress</groupId>
                  <artifactId>jcstress-core</artifactId>
                  <version>${jcstress.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <!-- src/main holds the scenarios that types share. Their tests join those in src/test, which race one type. -->
          <execution>
            <id>generate-tests</id>
            <phase>generate-test-sources</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>io.mdt.jcstress.generator.TestGenerator</mainClass>
              <arguments>
                <argument>${jcstress.generated}</argument>
              </arguments>
              <testSourceRoot>${jcstress.generated}</testSourceRoot>
            </configuration>
          </execution>
          <execution>
            <id>jcstress</id>
            <phase>integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <skip>${skipTests}</skip>
              <classpathScope>test</classpathScope>
              <executable>${java.home}/bin/java</executable>
              <workingDirectory>${project.build.directory}/jcstress</workingDirectory>
              <commandlineArgs>--enable-native-access=ALL-UNNAMED -classpath %classpath io.mdt.jcstress.launcher.Launcher -t "${jcstress.filter}" ${jcstress.options}</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>thorough</id>
      <properties>
        <jcstress.filter>.*</jcstress.filter>
      </properties>
    </profile>
    <!-- Every JVM configuration, compiler pairing and core placement that jcstress knows. -->
    <profile>
      <id>jcstress-full</id>
      <properties>
        <jcstress.filter>.*</jcstress.filter>
        <jcstress.options>-m default</jcstress.options>
      </properties>
    </profile>
  </profiles>
</project>
