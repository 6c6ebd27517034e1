@echo off
rem Starts the demonstration. After an error the window stays open, so that it can be read.
title IBM 2848
if not exist "%~dp0ibm2848d.exe" (
    echo ibm2848d.exe is not beside this file. Extract the whole archive first.
    pause
    exit /b 1
)
"%~dp0ibm2848d.exe" --demo %*
if errorlevel 1 (
    pause
    exit /b 1
)
