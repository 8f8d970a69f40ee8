<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.example</groupId>
  <artifactId>lifecycle</artifactId>
  <version>1.0</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.headcount</groupId>
      <artifactId>headcount-runtime</artifactId>
      <version>@project.version@</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
        <configuration>
          <annotationProcessorPaths>
            <path>
              <groupId>dev.headcount</groupId>
              <artifactId>headcount-processor</artifactId>
              <version>@project.version@</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
      <!-- Plays the user, who changes the models between builds. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>edit</id>
            <configuration>
              <target>
                <replace file="src/test/java/locks/Lock.java" token="clients.none(c -> c.inside)" value="!client.inside"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>rename</id>
            <configuration>
              <target>
                <move file="src/test/java/locks/Lock.java" tofile="src/test/java/locks/Mutex.java"/>
                <replace file="src/test/java/locks/Mutex.java" token="class Lock" value="class Mutex"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>delete</id>
            <configuration>
              <target>
                <delete file="src/test/java/locks/Mutex.java"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
