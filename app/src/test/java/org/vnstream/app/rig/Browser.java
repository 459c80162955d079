package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URI;
import org.awaitility.Awaitility;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Debian's Chromium, which can reach only loopback. Without it the test is skipped. */
public final class Browser implements AutoCloseable {
    private static final File PROGRAM = new File("/usr/bin/chromium");
    private static final File DRIVER = new File("/usr/bin/chromedriver");

    private final ChromeDriver chrome;

    public Browser() {
        Programs.require(PROGRAM.canExecute() && DRIVER.canExecute(), "chromium or chromedriver");
        chrome = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(DRIVER).build(),
                new ChromeOptions()
                        .setBinary(PROGRAM)
                        .addArguments(
                                "--headless=new",
                                "--no-sandbox",
                                "--disable-dev-shm-usage",
                                "--window-size=1400,900",
                                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
    }

    public void open(URI address) {
        chrome.get(address.toString());
    }

    public WebElement find(String selector) {
        return chrome.findElement(By.cssSelector(selector));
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
