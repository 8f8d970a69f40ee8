package dev.headcount.processor.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import picocli.CommandLine.IVersionProvider;

/** The text of {@code --version}. Maven copies the number from the pom into a resource. */
final class Version implements IVersionProvider {
  @Override
  public String[] getVersion() throws IOException {
    Properties build = new Properties();
    try (InputStream in = requireNonNull(Version.class.getResourceAsStream("version.properties"))) {
      build.load(in);
    }
    return new String[] {"Headcount " + build.getProperty("version")};
  }
}
