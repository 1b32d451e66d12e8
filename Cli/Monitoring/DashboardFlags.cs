using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>The flags that say how a job is watched.</summary>
/// <param name="onByDefault">Whether there is a dashboard when <c>--http</c> is not given.</param>
internal sealed class DashboardFlags(bool onByDefault)
{
    public const string TokenVariable = "EVENLIGHT_HTTP_TOKEN";

    /// <summary>Nothing slows down guessing, so a token must be too long for it.</summary>
    private const int ShortestToken = 12;

    private static readonly HostPort Default = new("127.0.0.1", 8470);

    private readonly Option<string> http = new Option<string>("--http")
    {
        HelpName = "HOST:PORT",
        Description = onByDefault
            ? $"Where to serve the dashboard, or 'off'. By default {Default}, or another port if that is taken."
            : $"Serve a live dashboard there, such as {Default}.",
    }.FromEnvironment();

    // Not through FromEnvironment, which would show the secret in the help.
    private readonly Option<string> token = new("--http-token")
    {
        HelpName = "TOKEN",
        Description = $"The dashboard's token. Off loopback one is made up if there is none. [env: {TokenVariable}]",
    };

    private readonly Option<string> certificate = new Option<string>("--http-cert")
    {
        HelpName = "FILE",
        Description = "The dashboard's TLS certificate, as PEM. Off loopback a self-signed one is made if there is none.",
    }.FromEnvironment();

    private readonly Option<string> key = new Option<string>("--http-key")
    {
        HelpName = "FILE",
        Description = "That certificate's key, as PEM, if it is in a file of its own.",
    }.FromEnvironment();

    private readonly Option<string> names = new Option<string>("--http-name")
    {
        HelpName = "NAMES",
        Description = "Further host names by which the dashboard is reached, with commas between them.",
    }.FromEnvironment();

    private readonly LogFlag log = new();

    public static string? TokenFromEnvironment => Environment.GetEnvironmentVariable(TokenVariable)?.Trim() is { Length: > 0 } text ? text : null;

    public void AddTo(Command command)
    {
        foreach (Option option in new Option[] { http, token, certificate, key, names })
        {
            command.Options.Add(option);
        }

        log.AddTo(command);
    }

    /// <summary>Also switches standard error to JSON lines, if that was asked for.</summary>
    public DashboardOptions Read(ParseResult parsed)
    {
        bool isJson = log.Apply(parsed);
        HostPort? address = parsed.GetValue(http) switch
        {
            null => onByDefault ? Default : null,
            "off" => null,
            string text => HostPort.Parse(text.TrimStart(':').All(char.IsAsciiDigit) ? $"{Default.Host}:{text.TrimStart(':')}" : text, Default.Port)
                ?? throw new InputException($"--http takes HOST:PORT, such as {Default}, not '{text}'."),
        };

        string? secret = parsed.GetValue(token) ?? TokenFromEnvironment;
        if (address is not null && secret is not null && (secret.Length < ShortestToken || secret.Any(letter => letter is <= ' ' or > '~')))
        {
            throw new InputException($"--http-token needs at least {ShortestToken} ASCII characters, and no spaces.");
        }

        if (parsed.GetValue(key) is not null && parsed.GetValue(certificate) is null)
        {
            throw new InputException("--http-key needs --http-cert.");
        }

        string[] hostNames = (parsed.GetValue(names) ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new DashboardOptions(address, secret, parsed.GetValue(certificate), parsed.GetValue(key), hostNames, isJson)
        {
            MayMove = parsed.GetValue(http) is null,
        };
    }
}
