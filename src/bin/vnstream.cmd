@echo off
rem Starts vnstream from an unpacked distribution. JAVA_HOME picks the Java, and JAVA_OPTS adds options.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" --add-modules jdk.incubator.vector -Xmx768m %JAVA_OPTS% -jar "%~dp0..\lib\vnstream.jar" %*
