export declare function chargeCard(orderId: string, idempotencyKey: string): Promise<{ id: string }>;
export declare function refund(chargeId: string, idempotencyKey: string): Promise<void>;
