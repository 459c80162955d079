package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** Debian's Chromium, which can reach only loopback. Without it the test is skipped. */
public final class Browser implements AutoCloseable {
    private static final File PROGRAM = new File("/usr/bin/chromium");
    private static final File DRIVER = new File("/usr/bin/chromedriver");

    private final ChromeDriver chrome;

    public Browser() {
        Programs.require(PROGRAM.canExecute() && DRIVER.canExecute(), "chromium or chromedriver");
        ChromeOptions options = new ChromeOptions()
                .setBinary(PROGRAM)
                .addArguments(
                        "--headless=new",
                        "--no-sandbox",
                        "--disable-dev-shm-usage",
                        "--window-size=1400,900",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        chrome = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(DRIVER).build(), options);
    }

    public void open(URI address) {
        chrome.get(address.toString());
    }

    public WebElement find(String selector) {
        return chrome.findElement(By.cssSelector(selector));
    }

    public List<WebElement> findAll(String selector) {
        return chrome.findElements(By.cssSelector(selector));
    }

    /** What the pages have written to the console since the last call. */
    public List<String> errors() {
        return chrome.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(Object::toString)
                .toList();
    }

    public void see(String selector, String... texts) {
        retry(() -> assertThat(find(selector).getText()).contains(texts));
    }

    public void click(String selector) {
        retry(() -> {
            // The driver would scroll it to the top, where the page's header lies over it.
            chrome.executeScript("arguments[0].scrollIntoView({block: 'center'})", find(selector));
            find(selector).click();
        });
    }

    /** Saves a picture of the page, for a person to look at, if {@code -Dvnstream.pictures} names a folder. */
    public void keep(String name) {
        String folder = System.getProperty("vnstream.pictures");
        if (folder != null) {
            chrome.manage().window().setSize(new Dimension(1400, 1900));
            try {
                Files.write(Path.of(folder, name.replace(' ', '-') + ".png"), chrome.getScreenshotAs(OutputType.BYTES));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** The page replaces its elements as results come. */
    public void retry(org.awaitility.core.ThrowingRunnable step) {
        Awaitility.await()
                .pollInSameThread()
                .atMost(Published.PATIENCE)
                .ignoreExceptions()
                .untilAsserted(step);
    }

    @Override
    public void close() {
        chrome.quit();
    }
}
