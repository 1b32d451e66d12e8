using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Evenlight.Cli.Tests;

/// <summary>A page in a real, headless Chromium that is already installed: named by <c>EVENLIGHT_BROWSER</c>, or found on the path.</summary>
internal sealed class BrowserTab : IAsyncDisposable
{
    private readonly IBrowser browser;

    private BrowserTab(IBrowser browser, IPage page)
    {
        (this.browser, Page) = (browser, page);
        page.DefaultTimeout = (int)Tool.Patience.TotalMilliseconds;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Request += (_, request) => Requests.Enqueue(request.Request.Url);
        page.Console += (_, console) =>
        {
            if (console.Message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                Errors.Enqueue(console.Message.Text);
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Uncaught exceptions and breaches of the content policy.</summary>
    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>Skips the test if there is no browser, unless <c>EVENLIGHT_REQUIRE_TOOLS=1</c>.</summary>
    public static async Task<BrowserTab> LaunchAsync()
    {
        string program = Environment.GetEnvironmentVariable("EVENLIGHT_BROWSER")
            ?? RequiredProgram.Find("chromium", "chromium-browser", "google-chrome", "chrome", "msedge");
        IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = program,
            Timeout = (int)Tool.Patience.TotalMilliseconds,
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 800 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update", "--disable-sync",

                // Chromium's sandbox does not start as root.
                .. !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        return new BrowserTab(browser, (await browser.PagesAsync())[0]);
    }

    /// <summary>The address that a process says its dashboard has.</summary>
    public static async Task<string> AddressOfAsync(Tool tool)
    {
        const string Notice = "Dashboard: ";
        await Tool.UntilAsync(() => tool.Errors.Contains(Notice) || tool.HasExited, "the dashboard");
        Assert.False(tool.HasExited, tool.Errors);
        return string.Concat(tool.Errors.Split(Notice)[1].TakeWhile(letter => letter is not ('\n' or '"')));
    }

    /// <summary>Waits until a visible element has all of the texts.</summary>
    public async Task SeeAsync(string selector, params string[] texts)
    {
        const string Script = """
            (selector, texts) => [...document.querySelectorAll(selector)]
                .some(node => node.checkVisibility() && texts.every(text => node.textContent.includes(text)))
            """;
        try
        {
            await Page.WaitForFunctionAsync(Script, new WaitForFunctionOptions { PollingInterval = 100 }, selector, texts);
        }
        catch (PuppeteerException failure)
        {
            string shown = await ReadAsync<string>("document.body.innerText");
            Assert.Fail($"No {selector} showed '{string.Join("', '", texts)}' ({failure.Message}). {string.Join(' ', Errors)}\n{shown}");
        }
    }

    /// <summary>Clicks once nothing covers the element. Aiming and clicking are one step, since a picture that loads moves the page.</summary>
    public async Task ClickAsync(string selector)
    {
        const string Script = """
            selector => {
                const node = document.querySelector(selector);
                if (!node) return false;
                node.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
                const { left, top, width, height } = node.getBoundingClientRect();
                if (!node.contains(document.elementFromPoint(left + width / 2, top + height / 2))) return false;
                node.focus();
                node.click();
                return true;
            }
            """;
        await SeeAsync(selector);
        await Page.WaitForFunctionAsync(Script, new WaitForFunctionOptions { PollingInterval = 100 }, selector);
    }

    public Task<T> ReadAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
