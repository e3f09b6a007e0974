<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.linchpin</groupId>
  <artifactId>linchpin-parent</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>
  <name>Linchpin</name>
  <description>Exact connectivity of changing graphs, on Apache Flink.</description>

  <modules>
    <module>core</module>
    <module>formats</module>
    <module>binary-formats</module>
    <module>report</module>
    <module>operators</module>
    <module>sql</module>
    <module>connectors</module>
    <module>saved-state</module>
    <module>flink-job</module>
    <module>benchmarks</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- The time of every entry of every archive, so that two builds give the same bytes. -->
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <maven.compiler.release>17</maven.compiler.release>
    <flink.version>2.2.1</flink.version>
    <flink-kafka.version>5.0.0-2.2</flink-kafka.version>
    <kafka.version>4.2.0</kafka.version>
    <commons-io.version>2.20.0</commons-io.version>
    <duckdb.version>1.5.6.0</duckdb.version>
    <fastcsv.version>4.1.0</fastcsv.version>
    <jgrapht.version>1.5.2</jgrapht.version>
    <parquet.version>1.18.2</parquet.version>
    <picocli.version>4.7.7</picocli.version>
    <!-- The newest releases that run on Java 17 and JUnit 5. -->
    <errorprone.version>2.42.0</errorprone.version>
    <google-java-format.version>1.28.0</google-java-format.version>
    <jqwik.version>1.9.3</jqwik.version>
    <!-- Short tests cost half as much without the optimizing compiler, which is level 4. -->
    <tests.jit.level>1</tests.jit.level>
    <!-- Surefire makes this folder for each run of tests, and deletes it afterwards. -->
    <tests.tmp>"-Djava.io.tmpdir=${project.build.directory}/surefire"</tests.tmp>
    <tests.jvm>
      ${tests.tmp} -Xmx2g -XX:+UseParallelGC -XX:TieredStopAtLevel=${tests.jit.level} -XX:ReservedCodeCacheSize=240m
      -Dtests.seed=${tests.seed}
    </tests.jvm>
    <argLine>${tests.jvm}</argLine>
    <!-- New in each run, and the same in all of its JVMs. See Seeds in core's test kit. -->
    <tests.seed>${maven.build.timestamp}</tests.seed>
    <maven.build.timestamp.format>yyMMddHHmmssSSS</maven.build.timestamp.format>
    <!-- The tests with these tags run in .ci/run. -->
    <tests.left.out>long,servers,cluster</tests.left.out>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.5</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <!-- Avro and Parquet would bring versions of their own. This SLF4J is Flink's. -->
      <dependency>
        <groupId>com.fasterxml.jackson</groupId>
        <artifactId>jackson-bom</artifactId>
        <version>2.22.1</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>org.slf4j</groupId>
        <artifactId>slf4j-api</artifactId>
        <version>1.7.36</version>
      </dependency>
      <!-- Without what only its own codecs need. -->
      <dependency>
        <groupId>org.apache.parquet</groupId>
        <artifactId>parquet-hadoop</artifactId>
        <version>${parquet.version}</version>
        <exclusions>
          <exclusion>
            <groupId>com.github.luben</groupId>
            <artifactId>*</artifactId>
          </exclusion>
          <exclusion>
            <groupId>commons-pool</groupId>
            <artifactId>*</artifactId>
          </exclusion>
          <exclusion>
            <groupId>io.airlift</groupId>
            <artifactId>*</artifactId>
          </exclusion>
          <exclusion>
            <groupId>javax.annotation</groupId>
            <artifactId>*</artifactId>
          </exclusion>
          <exclusion>
            <groupId>org.xerial.snappy</groupId>
            <artifactId>*</artifactId>
          </exclusion>
        </exclusions>
      </dependency>
      <!-- Parquet's signatures name Hadoop, so the compiler needs it. No jar and no test has it. -->
      <dependency>
        <groupId>org.apache.hadoop</groupId>
        <artifactId>hadoop-client-api</artifactId>
        <version>3.4.1</version>
        <scope>provided</scope>
        <exclusions>
          <exclusion>
            <groupId>*</groupId>
            <artifactId>*</artifactId>
          </exclusion>
        </exclusions>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>${jqwik.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.14.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.6.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.3</version>
          <configuration>
            <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
            <excludedGroups>${tests.left.out}</excludedGroups>
            <classpathDependencyExcludes>org.apache.hadoop:hadoop-client-api</classpathDependencyExcludes>
            <systemPropertyVariables>
              <jqwik.database>target/jqwik-database-${surefire.forkNumber}</jqwik.database>
            </systemPropertyVariables>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <version>3.5.3</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <googleJavaFormat>
                <version>${google-java-format.version}</version>
              </googleJavaFormat>
            </java>
          </configuration>
        </plugin>
        <!-- Javadoc of a module's public package, if it has one, as a jar beside its own. -->
        <plugin>
          <artifactId>maven-javadoc-plugin</artifactId>
          <version>3.11.3</version>
          <configuration>
            <excludePackageNames>*.internal:*.internal.*</excludePackageNames>
            <!-- Checkstyle asks for the comments; doclint would also ask for every tag. -->
            <doclint>all,-missing</doclint>
            <failOnWarnings>true</failOnWarnings>
            <detectOfflineLinks>false</detectOfflineLinks>
            <quiet>true</quiet>
          </configuration>
          <executions>
            <execution>
              <goals>
                <goal>jar</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.3.1</version>
          <executions>
            <execution>
              <goals>
                <goal>jar-no-fork</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <id>jdk-25</id>
      <activation>
        <jdk>[25,)</jdk>
      </activation>
      <properties>
        <!-- The formatter uses the compiler's internals, and no release of it fits both 17 and 25. -->
        <google-java-format.version>1.30.0</google-java-format.version>
        <!-- Flink and Kafka need the first two to run without warnings, and Lincheck the third. -->
        <argLine>
          ${tests.jvm} --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow
          -XX:+EnableDynamicAgentLoading
        </argLine>
      </properties>
    </profile>

    <!-- The release archive, with the jars of sources and Javadoc that it holds. -->
    <profile>
      <id>release</id>
      <modules>
        <module>release</module>
      </modules>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- The formatter, the linters and the nullness checks. -->
    <profile>
      <id>lint</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <version>3.6.0</version>
            <dependencies>
              <dependency>
                <groupId>com.puppycrawl.tools</groupId>
                <artifactId>checkstyle</artifactId>
                <version>10.26.1</version>
              </dependency>
            </dependencies>
            <configuration>
              <includeResources>false</includeResources>
              <includeTestResources>false</includeTestResources>
              <checkstyleRules>
                <module name="Checker">
                  <module name="TreeWalker">
                    <module name="MissingJavadocType"/>
                    <module name="MissingJavadocMethod">
                      <property name="minLineCount" value="3"/>
                    </module>
                    <module name="MissingJavadocMethod">
                      <property name="id" value="ShortMethodOfPublicApi"/>
                    </module>
                  </module>
                  <!-- Outside the three public packages, a short method's name may say it all. -->
                  <module name="SuppressionSingleFilter">
                    <property name="id" value="ShortMethodOfPublicApi"/>
                    <property name="files" value="^(?!.*linchpin.(core|flink|sql).\w+\.java$)"/>
                  </module>
                </module>
              </checkstyleRules>
            </configuration>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <showWarnings>true</showWarnings>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>${errorprone.version}</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs>
                    <!-- The three left out speak of other people's jars, not of this source. -->
                    <arg>-Xlint:all,-processing,-classfile,-path</arg>
                    <arg>-Werror</arg>
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <!-- InvalidBlockTag does not know Javadoc's @hidden. -->
                    <arg>-Xplugin:ErrorProne -Xep:InvalidBlockTag:OFF -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.linchpin</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs>
                    <arg>-Werror</arg>
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>-Xplugin:ErrorProne -Xep:NullAway:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
