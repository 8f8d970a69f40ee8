def log = new File(basedir, 'build.log').text

assert log.contains('Running library.LockTest') && log.contains('Running client.LockSafetyTest')
assert new File(basedir, 'library/target/generated-sources/annotations/library').list() as List == ['LockCounterSystem.java']
assert new File(basedir, 'library/target/headcount/library.Lock/exclusive/certificate.smt2').isFile()
assert new File(basedir, 'client/target/headcount/client.Lock/exclusive/run.json').isFile()

// What is installed brings no class of another's name, and no library but Z3.
def repository = new File(localRepositoryPath, 'dev/headcount')
['annotations': 'dev.headcount', 'runtime': 'dev.headcount.runtime', 'processor': 'dev.headcount.processor'].each { part, module ->
  def stem = new File(repository, "headcount-$part/$version/headcount-$part-$version").path
  new java.util.jar.JarFile("${stem}.jar").withCloseable { jar ->
    assert jar.manifest.mainAttributes.getValue('Automatic-Module-Name') == module
    assert jar.entries().toList()*.name.findAll { it.endsWith('.class') && !(it =~ '^(dev/headcount|headcount/shaded)/') } == []
  }
  def dependencies = new groovy.xml.XmlSlurper().parse(new File("${stem}.pom")).dependencies.dependency
  def brought = dependencies.findAll { !(it.scope.text() in ['test', 'provided']) && it.groupId.text() != 'com.google.auto.service' }
  assert brought.collect { it.groupId.text() } - ['dev.headcount', 'org.jspecify', 'tools.aqua'] == []
  def built = new File(checkout, "$part/target").list()
  assert built.any { it.endsWith('-sources.jar') } && built.any { it.endsWith('-javadoc.jar') }
}

// The executable jar needs nothing beside it, and takes the project as Maven left it.
def copy = new File(basedir, 'headcount.jar')
java.nio.file.Files.copy(new File(checkout, 'processor/target/headcount.jar').toPath(), copy.toPath())
def command = [System.getProperty('java.home') + '/bin/java', '-XX:TieredStopAtLevel=1', '-jar', copy.name, 'check', '--json', '.']
def check = new ProcessBuilder(command).directory(basedir).redirectErrorStream(true).start()
def printed = check.inputStream.text
assert check.waitFor() == 0 && (printed =~ /"verdict":"(\w+)"/).collect { it[1] } == ['VIOLATED', 'HOLDS'] : printed
