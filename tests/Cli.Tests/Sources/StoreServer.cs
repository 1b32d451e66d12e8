using System.Diagnostics;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;

namespace Evenlight.Tests;

/// <summary>A real S3 server on loopback: SeaweedFS. Anyone may read the bucket <see cref="Open"/>, and only the holder of the keys any other.</summary>
internal sealed class StoreServer : IDisposable
{
    public const string Key = "TESTKEYID7391", Secret = "test-secret-4408", Open = "open";

    private const string Identities = $$"""
        {"identities": [
          {"name": "owner", "credentials": [{"accessKey": "{{Key}}", "secretKey": "{{Secret}}"}], "actions": ["Admin", "Read", "List", "Write"]},
          {"name": "anonymous", "actions": ["Read:{{Open}}", "List:{{Open}}"]}]}
        """;

    private readonly TempFolder folder = new();
    private readonly Process process;
    private readonly AmazonS3Client client;

    /// <param name="program">The path of <c>weed</c>.</param>
    public StoreServer(string program)
    {
        // For this process and all that it starts: the SDK must never ask a cloud's metadata address for credentials.
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        HashSet<int> ports = [];
        while (ports.Count < 8)
        {
            ports.Add(Relay.FreePort());
        }

        Port = ports.First();
        File.WriteAllText(folder["identities.json"], Identities);
        string[] arguments =
        [
            "server", "-s3", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-master.peers=none", "-s3.port.iceberg=0", "-volume.max=64",
            "-master.volumeSizeLimitMB=512", $"-dir={folder.Root}", $"-s3.config={folder["identities.json"]}", $"-filer.localSocket={folder["f"]}", $"-s3.localSocket={folder["s"]}",
            .. ((string[])["s3", "master", "volume", "filer"]).SelectMany(part => new[] { $"-{part}.port", $"-{part}.port.grpc" }).Zip(ports, (flag, port) => $"{flag}={port}"),
        ];
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true, RedirectStandardOutput = true, WorkingDirectory = folder.Root })!;
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
        client = new(new BasicAWSCredentials(Key, Secret), new AmazonS3Config
        {
            ServiceURL = $"http://127.0.0.1:{Port}",
            ForcePathStyle = true,
            AuthenticationRegion = "us-east-1",
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
        });
    }

    public int Port { get; }

    /// <summary>For a process that is to use the store at this port, and nothing of this machine's own settings.</summary>
    public static Dictionary<string, string> Variables(int port, string key = Key, string secret = Secret) => new()
    {
        ["AWS_EC2_METADATA_DISABLED"] = "true",
        ["AWS_ENDPOINT_URL"] = $"http://127.0.0.1:{port}",
        ["AWS_ENDPOINT_URL_S3"] = $"http://127.0.0.1:{port}",
        ["AWS_ACCESS_KEY_ID"] = key,
        ["AWS_SECRET_ACCESS_KEY"] = secret,
        ["AWS_SHARED_CREDENTIALS_FILE"] = "none",
        ["AWS_CONFIG_FILE"] = "none",
        ["NO_PROXY"] = "127.0.0.1",
    };

    /// <summary>Makes a bucket, once the server has started.</summary>
    public async Task CreateAsync(string bucket)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(200))
        {
            try
            {
                await client.PutBucketAsync(bucket);
                return;
            }
            catch (Exception failure) when (failure is HttpRequestException or AmazonServiceException && clock.Elapsed.TotalMinutes < 1 && !process.HasExited)
            {
                // It is still starting.
            }
        }
    }

    public Task PutAsync(string bucket, string key, byte[] bytes) =>
        client.PutObjectAsync(new PutObjectRequest { BucketName = bucket, Key = key, InputStream = new MemoryStream(bytes), UseChunkEncoding = false });

    public Task PutFolderAsync(string bucket, string prefix, string root) => Parallel.ForEachAsync(
        Directory.GetFiles(root, "*", SearchOption.AllDirectories),
        async (path, stop) => await PutAsync(bucket, prefix + Path.GetRelativePath(root, path).Replace('\\', '/'), await File.ReadAllBytesAsync(path, stop)));

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        client.Dispose();
        folder.Dispose();
    }
}
