<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.headcount</groupId>
    <artifactId>headcount-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>headcount-examples</artifactId>
  <description>Models, built as a user's project builds them.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
    <module.name>dev.headcount.examples</module.name>
    <skipTests>false</skipTests>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.headcount</groupId>
      <artifactId>headcount-runtime</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- Only so that the reactor builds the processor first. -->
    <dependency>
      <groupId>dev.headcount</groupId>
      <artifactId>headcount-processor</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>dev.headcount</groupId>
              <artifactId>headcount-processor</artifactId>
              <version>${project.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- These tests are of the engines, so no kept proof may stand in for them. -->
          <systemPropertyVariables>
            <headcount.fresh>true</headcount.fresh>
            <junit.jupiter.execution.parallel.enabled>true</junit.jupiter.execution.parallel.enabled>
          </systemPropertyVariables>
          <!-- They are slow. The benchmark runs those of data, and .ci/run those of gallery on JDK 25. -->
          <excludes>
            <exclude>data/PaxosSafetyTest.java</exclude>
            <exclude>data/InSyncReplicasLiveSafetyTest.java</exclude>
            <exclude>data/RaftTermsLiveSafetyTest.java</exclude>
            <exclude>gallery/*LiveSafetyTest.java</exclude>
          </excludes>
        </configuration>
      </plugin>
      <!-- Builds the projects in src/it against the installed artifacts, as a user would. -->
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <configuration>
          <cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
          <localRepositoryPath>${project.build.directory}/it-repository</localRepositoryPath>
          <settingsFile>src/it/settings.xml</settingsFile>
          <postBuildHookScript>verify</postBuildHookScript>
          <scriptVariables>
            <checkout>${project.basedir}/..</checkout>
            <version>${project.version}</version>
          </scriptVariables>
          <scope>test</scope>
          <mavenOpts>${argLine}</mavenOpts>
          <properties>
            <argLine>${argLine}</argLine>
          </properties>
          <parallelThreads>2</parallelThreads>
          <skipInstallation>${skipTests}</skipInstallation>
          <skipInvocation>${skipTests}</skipInvocation>
          <streamLogsOnFailures>true</streamLogsOnFailures>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>install</goal>
              <goal>run</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
