using System.Net;
using Amazon;
using Amazon.Runtime;
using Amazon.Runtime.Credentials;
using Amazon.S3;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>
/// Sends requests to S3 until they succeed or patience ends. Its messages are made of error codes alone, since the texts of servers
/// and of the SDK may repeat a key or a signature.
/// </summary>
internal sealed class StoreClient(BucketAddress address)
{
    /// <summary>The waits between them double from a fifth of a second, to about 20 seconds in all.</summary>
    private const int MostTries = 8;

    /// <summary>Of one try, without a byte.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    /// <summary>Away from Amazon's machines, the SDK's last place to look for credentials never answers.</summary>
    private static readonly TimeSpan CredentialsTime = TimeSpan.FromSeconds(5);

    private static readonly Lazy<Task<(AmazonS3Client Client, bool IsAnonymous)>> Shared = new(() => Task.Run(ConnectAsync));

    /// <param name="request">Is given a token that is cancelled after <see cref="LongestSilence"/>, unless it puts that off.</param>
    /// <exception cref="SourceException">The store refuses, or does not answer.</exception>
    /// <exception cref="UnreadableImageException">The object is gone, or is in cold storage.</exception>
    public async Task<T> SendAsync<T>(Func<AmazonS3Client, CancellationTokenSource, Task<T>> request, CancellationToken cancellation)
    {
        (AmazonS3Client client, bool isAnonymous) = await Shared.Value.WaitAsync(cancellation).ConfigureAwait(false);
        for (int tries = 1; ; tries++)
        {
            using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            silence.CancelAfter(LongestSilence);
            try
            {
                return await request(client, silence).ConfigureAwait(false);
            }
            catch (Exception failure) when (failure is not (InputException or SourceException) && !cancellation.IsCancellationRequested)
            {
                if (Refusal(failure, isAnonymous) is { } refusal)
                {
                    throw refusal;
                }

                if (tries == MostTries || (silence.IsCancellationRequested && tries > 1))
                {
                    throw new SourceException($"Cannot read {address}: {Cause(failure)}, in {tries} tries. Nothing is lost; the same command will go on from here.");
                }
            }

            await Task.Delay(TimeSpan.FromSeconds(0.1 * (1 << tries) * (0.6 + (0.4 * Random.Shared.NextDouble()))), cancellation).ConfigureAwait(false);
        }
    }

    private static async Task<(AmazonS3Client, bool)> ConnectAsync()
    {
        try
        {
            var config = new AmazonS3Config { MaxErrorRetry = 1, ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED };
            string region = Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION") ?? RegionOfProfile() ?? "us-east-1";
            if ((Variable("AWS_ENDPOINT_URL_S3") ?? Variable("AWS_ENDPOINT_URL") ?? config.ServiceURL) is { Length: > 0 } endpoint)
            {
                (config.ServiceURL, config.ForcePathStyle, config.AuthenticationRegion) = (endpoint, true, region);
            }
            else
            {
                config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
            }

            AWSCredentials? credentials = await CredentialsAsync(config).ConfigureAwait(false);
            return (new(credentials ?? new AnonymousAWSCredentials(), config), credentials is null);
        }
        catch (Exception failure) when (failure is AmazonClientException or UriFormatException or ArgumentException)
        {
            throw new InputException("AWS_ENDPOINT_URL, AWS_REGION or AWS_PROFILE has a value that cannot be used. An endpoint looks like https://store.example.org:9000.");
        }
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string? RegionOfProfile() =>
        new Amazon.Runtime.CredentialManagement.CredentialProfileStoreChain().TryGetProfile(Variable("AWS_PROFILE") ?? "default", out var profile)
            ? profile.Region?.SystemName
            : null;

    /// <summary>Null if there are none, which serves for a public bucket.</summary>
    private static async Task<AWSCredentials?> CredentialsAsync(AmazonS3Config config)
    {
        try
        {
            return await Task.Run(() =>
            {
                AWSCredentials found = DefaultAWSCredentialsIdentityResolver.GetCredentials(config);
                return found.GetCredentials() is null ? null : found;
            }).WaitAsync(Variable("AWS_PROFILE") is null ? CredentialsTime : LongestSilence).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is AmazonClientException or AmazonServiceException or TimeoutException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string Cause(Exception failure) => failure switch
    {
        AmazonServiceException { StatusCode: > 0 } answer =>
            $"the store answered {(int)answer.StatusCode} {(answer.ErrorCode is { Length: < 50 } code && code.All(char.IsAsciiLetter) ? code : "")}".TrimEnd(),
        OperationCanceledException or TimeoutException => "the store does not answer",
        _ when failure.GetBaseException() is System.Net.Sockets.SocketException socket => $"the store cannot be reached ({socket.SocketErrorCode})",
        _ when failure.GetBaseException() is System.Security.Authentication.AuthenticationException => "the store's certificate is not trusted",
        _ => "the connection to the store broke",
    };

    /// <summary>Null for what may pass.</summary>
    private Exception? Refusal(Exception failure, bool isAnonymous) => (failure as AmazonServiceException) switch
    {
        { ErrorCode: "NoSuchBucket" } => new SourceException($"Cannot read {address}: there is no bucket {address.Bucket}."),
        { ErrorCode: "NoSuchKey" } => new UnreadableImageException(Unreadable.Missing, "there is no such object"),
        { ErrorCode: "InvalidObjectState" } => new UnreadableImageException(Unreadable.Missing, "the object is in cold storage, and must be restored first"),
        { ErrorCode: "RequestTimeout" or "SlowDown" } or { StatusCode: HttpStatusCode.TooManyRequests or HttpStatusCode.RequestTimeout } => null,
        { StatusCode: HttpStatusCode.Forbidden or HttpStatusCode.Unauthorized } => new SourceException($"Cannot read {address}: access is denied ({Cause(failure)}). " + (isAnonymous
            ? "No credentials were found; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE."
            : "Check the credentials, and that they may list and read the bucket.")),
        { StatusCode: >= HttpStatusCode.MultipleChoices and < HttpStatusCode.InternalServerError } =>
            new SourceException($"Cannot read {address}: {Cause(failure)}. Check the credentials, AWS_REGION and AWS_ENDPOINT_URL."),
        _ => null,
    };
}
